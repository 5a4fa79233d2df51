// How a GRASS-named command describes its options, and the readers of their values.
import { PointbinError } from '../../base/errors.ts';
import { list, number, numbers, type ParseValue } from '../../base/options/text.ts';
import { GRASS_TYPES } from '../../raster/cell-type.ts';
import type { CellType } from '../../raster/raster.ts';
import { expandName } from './abbreviations.ts';

/** A reader of values that also tells the parser and the help what it takes. */
export type ParseGrassValue<T = unknown> = ParseValue<T> & {
  /** The values that are allowed, for the help. */
  readonly allowed?: string;
  /** The option may be repeated, which adds to its list. */
  readonly repeats?: boolean;
};

export interface GrassOption {
  readonly description: string;
  /** Default: the text as it is. */
  readonly parse?: ParseGrassValue;
  /** As it would be typed. */
  readonly default?: string;
  readonly required?: true;
  /** A name from an earlier GRASS, which works with a warning. */
  readonly oldName?: string;
  /** Not in GRASS, so it gives way when an abbreviation also fits one of GRASS's options. */
  readonly added?: true;
}

export type GrassOptions = Readonly<Record<string, GrassOption>>;

/** What a table of options parses to. */
export type OptionValues<Options extends GrassOptions> = {
  readonly [Key in keyof Options]:
    | (Options[Key] extends { parse: ParseValue<infer Value> } ? Value : string)
    | (Options[Key] extends { required: true } | { default: string } ? never : undefined);
};

export interface GrassSyntax<Options extends GrassOptions = GrassOptions, Flag extends string = string> {
  /** With dashes: "r-in-xyz". */
  readonly name: string;
  readonly description: string;
  /** Each letter's description. */
  readonly flags: Readonly<Record<Flag, string>>;
  /** The first one may be given without its key. */
  readonly options: Options;
  readonly examples: readonly string[];
}

/** Like GRASS, takes 2.5 for 2. */
export const integer: ParseValue<number> = (text, option) => Math.trunc(number(text, option));

export function between(low: number, high: number, parse: ParseValue<number> = number): ParseGrassValue<number> {
  const allowed = high === Infinity ? `${low} or more` : `${low} to ${high}`;
  const check: ParseValue<number> = (text, option) => {
    const value = parse(text, option);
    if (value >= low && value <= high) return value;
    throw new PointbinError('BAD_OPTION', `${option} takes ${allowed}, not ${text}`);
  };
  return Object.assign(check, { allowed });
}

/** MIN,MAX; a reversed pair is swapped. */
export const range: ParseValue<[number, number]> = (text, option) => {
  const ends = numbers('MIN', 'MAX')(text, option);
  return [Math.min(...ends), Math.max(...ends)];
};

/** One of `names`, which may be shortened. */
export function choice<const Name extends string>(names: readonly Name[]): ParseGrassValue<Name> {
  const allowed = names.join(', ');
  const pick: ParseValue<Name> = (text, option) => {
    const name = expandName(text, names, `${option}${text}`);
    if (name !== undefined) return name as Name;
    throw new PointbinError('BAD_OPTION', `${option} takes one of ${allowed}, not "${text}"`);
  };
  return Object.assign(pick, { allowed });
}

/** The value that `table` has for one of its keys. */
export function lookup<Value>(table: Readonly<Record<string, Value>>): ParseGrassValue<Value> {
  const key = choice(Object.keys(table));
  return Object.assign((text: string, option: string) => table[key(text, option)], { allowed: key.allowed });
}

/** Several values with commas between them. */
export function several<Value>(parse: ParseGrassValue<Value>): ParseGrassValue<Value[]> {
  const each: ParseValue<Value[]> = (text, option) => list(text, option).map((item) => parse(item, option));
  return Object.assign(each, { allowed: parse.allowed, repeats: true });
}

export const names: ParseGrassValue<string[]> = several((text, option) => {
  if (text !== '') return text;
  throw new PointbinError('BAD_OPTION', `${option} has an empty name in its list; remove the extra comma`);
});

export const cellType: ParseGrassValue<CellType> = lookup(
  Object.fromEntries(Object.entries(GRASS_TYPES).map(([type, name]) => [name, type as CellType])),
);
