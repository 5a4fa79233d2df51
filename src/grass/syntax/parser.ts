import { PointbinError, type Warn } from '../../base/errors.ts';
import { expandName } from './abbreviations.ts';
import type { GrassSyntax } from './syntax.ts';

/** The `--word` flags of every command, each with its short forms. */
const SWITCHES = {
  overwrite: ['--overwrite', '--o'],
  quiet: ['--quiet', '--q', '--qq'],
  verbose: ['--verbose', '--v'],
} as const;

export type Switch = keyof typeof SWITCHES;

export interface GrassArguments {
  /** Every option: its parsed value, its default, or undefined. */
  readonly options: Record<string, unknown>;
  readonly flags: Record<string, boolean>;
  readonly given: ReadonlySet<string>;
  readonly switches: ReadonlySet<Switch>;
}

const KEY_AND_VALUE = /^(?:--([a-z][\w-]*)(?:=(.*))?|([a-z\d][a-z\d_]*)=(.*))$/s;

function refuse({ name }: GrassSyntax, problem: string): never {
  throw new PointbinError('BAD_OPTION', `${problem}; see ${name} --help`);
}

export function asksForHelp({ flags }: GrassSyntax, argv: readonly string[]): boolean {
  const words = ['--help', '--h', '-help', ...('h' in flags ? [] : ['-h'])];
  return argv.some((word) => words.includes(word)) || (argv.length === 1 && argv[0] === 'help');
}

function optionNamed(typed: string, syntax: GrassSyntax, warn: Warn): string {
  const keys = Object.keys(syntax.options);
  const grassKeys = keys.filter((key) => !syntax.options[key].added);
  const key = expandName(typed, grassKeys, `${typed}=`) ?? expandName(typed, keys, `${typed}=`);
  if (key !== undefined) return key;
  const renamed = keys.find((candidate) => syntax.options[candidate].oldName === typed);
  if (renamed === undefined) return refuse(syntax, `${typed}= is not an option (there are ${keys.join(', ')})`);
  warn(`${typed}= is now called ${renamed}=`);
  return renamed;
}

/** GRASS takes 99.9 for 99 where it wants a whole number. */
function warnOfFractions(key: string, text: string, value: unknown, warn: Warn): void {
  const [typed, taken] = [text.split(',').map(Number), [value].flat()];
  if (typed.some((number, at) => number % 1 !== 0 && taken[at] === Math.trunc(number) && !taken.includes(number)))
    warn(`${key}= takes whole numbers, so ${text} counts as ${taken}`);
}

function parseValues(syntax: GrassSyntax, texts: ReadonlyMap<string, string>, warn: Warn): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const [key, option] of Object.entries(syntax.options)) {
    const text = texts.get(key) ?? option.default;
    if (text === undefined && option.required) refuse(syntax, `${key}= is required`);
    values[key] = text !== undefined && option.parse ? option.parse(text, `${key}=`) : text;
    if (text !== undefined) warnOfFractions(key, text, values[key], warn);
  }
  return values;
}

/** Reads `key=value`, `--key value` and `-flags`, with GRASS's abbreviations. */
export function parseGrassArguments(syntax: GrassSyntax, argv: readonly string[], warn: Warn): GrassArguments {
  const texts = new Map<string, string>();
  const flags = Object.fromEntries(Object.keys(syntax.flags).map((letter) => [letter, false]));
  const switches = new Set<Switch>();

  const setOption = (key: string, text: string): void => {
    if (text === '') return;
    const earlier = texts.get(key);
    if (earlier !== undefined && !syntax.options[key].parse?.repeats) refuse(syntax, `${key}= is given twice`);
    texts.set(key, earlier === undefined ? text : `${earlier},${text}`);
  };
  const setFlag = (letter: string): void => {
    if (!(letter in flags)) refuse(syntax, `-${letter} is not a flag`);
    flags[letter] = true;
  };

  const words = [...argv];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const named = Object.entries(SWITCHES).find(([, forms]) => forms.some((form) => form === word));
    const [, dashedKey, dashedValue, plainKey, plainValue] = word.match(KEY_AND_VALUE) ?? [];
    if (named) switches.add(named[0] as Switch);
    else if (plainKey) setOption(optionNamed(plainKey, syntax, warn), plainValue);
    else if (dashedKey) {
      const key = optionNamed(dashedKey.replaceAll('-', '_'), syntax, warn);
      setOption(key, dashedValue ?? words.shift() ?? refuse(syntax, `${word} needs a value`));
    } else if (/^-./.test(word)) [...word.slice(1)].forEach(setFlag);
    else if (texts.size === 0) setOption(Object.keys(syntax.options)[0], word);
    else refuse(syntax, `"${word}" needs its key, as in key=value`);
  }
  return { options: parseValues(syntax, texts, warn), flags, given: new Set(texts.keys()), switches };
}
