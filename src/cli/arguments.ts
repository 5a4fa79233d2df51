import type { OptionTable } from '../base/options/table.ts';
import { flagOf } from '../terminal/spelling.ts';
import { readConfig } from './config-file.ts';
import type { Syntax } from './usage.ts';

export type { Syntax };

export type Parsed = { help: string } | { inputs: string[]; options: Record<string, unknown> };

/** Parses a command line, taking options and `--config` files in the order given. */
export async function parseArguments(syntax: Syntax, argv: readonly string[]): Promise<Parsed> {
  const options: Record<string, unknown> = {};
  // A repeating option adds to its own earlier uses, but replaces what a config file said.
  const typed = new Set<string>();
  let configInputs: string[] = [];

  const take = (key: string, text: string | undefined): void => {
    if (key === 'config') {
      const config = readConfig(text as string, syntax.options);
      configInputs = config.inputs ?? configInputs;
      Object.assign(options, config.options);
      for (const replaced of Object.keys(config.options)) typed.delete(replaced);
      return;
    }
    const spec = syntax.options[key];
    const value = text === undefined ? true : (spec.parse?.(text, flagOf(key)) ?? text);
    options[key] = spec.repeats ? [...(typed.has(key) ? (options[key] as unknown[]) : []), value] : value;
    typed.add(key);
  };

  const plain = splitPlainWords(syntax.options, argv);
  for (const [key, text] of plain?.given ?? []) take(key, text);
  const parsed = plain ?? (await import('./usage.ts')).parseInFull(syntax, argv, take);
  if ('help' in parsed) return parsed;
  return { inputs: parsed.inputs.length > 0 ? parsed.inputs : configInputs, options };
}

/**
 * Undefined unless every word is an input, a known option or its value. Setting up commander, which takes all other
 * lines, would add a twentieth to a small job.
 */
function splitPlainWords(
  table: OptionTable,
  argv: readonly string[],
): { inputs: string[]; given: [key: string, text?: string][] } | undefined {
  const keys = new Map<string, string>();
  for (const [key, { short }] of Object.entries(table)) {
    keys.set(flagOf(key), key);
    if (short) keys.set(`-${short}`, key);
  }
  const [words, inputs, given]: [string[], string[], [string, string?][]] = [[...argv], [], []];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === '-' || !word.startsWith('-')) {
      inputs.push(word);
      continue;
    }
    const split = word.startsWith('--') ? word.indexOf('=') : -1;
    const key = keys.get(split < 0 ? word : word.slice(0, split));
    if (key === undefined) return undefined;
    const takesValue = table[key].placeholder !== undefined;
    const text = split >= 0 ? word.slice(split + 1) : takesValue ? words.shift() : undefined;
    if (takesValue !== (text !== undefined)) return undefined;
    given.push([key, text]);
  }
  return { inputs, given };
}
