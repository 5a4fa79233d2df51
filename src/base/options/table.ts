// Each option is declared once, beside the code that uses it. The command line, config files, the library's checks
// and its types all come from that entry.

import { badOption } from '../errors.ts';
import type { ParseValue } from './text.ts';

/** What an option takes. Plain JavaScript can pass anything, so `check` trusts nothing. */
export interface OptionType<Given = never, Value = unknown> {
  check(given: Given, option: string): Value;
  /** Reads the option as it is typed. Default: the text as it is. */
  readonly parse?: ParseValue;
  /** It may be typed several times, which makes a list. */
  readonly repeats?: boolean;
}

export interface OptionTraits {
  /** The letter of its short form. */
  readonly short?: string;
  /** It changes the values of a result, so the shares of a job must agree on it. A file's folder may differ. */
  readonly decides?: boolean | 'by file name';
  /** It means nothing without one of these. */
  readonly needs?: readonly string[];
  readonly excludes?: readonly string[];
}

export interface Option<Given = never, Value = unknown> extends OptionType<Given, Value>, OptionTraits {
  /** What stands for its value in the help; none for a flag. */
  readonly placeholder?: string;
  readonly help: string;
  readonly heading?: string;
}

/** Keyed in camelCase. */
export type OptionTable = Readonly<Record<string, Option>>;

/** The options of a table as a program may give them, and as they are once checked. */
export type Given<Table extends OptionTable> = { -readonly [Key in keyof Table]?: Parameters<Table[Key]['check']>[0] };
export type Checked<Table extends OptionTable> = { readonly [Key in keyof Table]?: ReturnType<Table[Key]['check']> };

export function option<Given, Value>(
  placeholder: string,
  type: OptionType<Given, Value>,
  help: string,
  traits?: OptionTraits,
): Option<Given, Value> {
  return { ...type, placeholder, help, ...traits };
}

export function flag(help: string, traits?: OptionTraits): Option<boolean, boolean> {
  return { check: Boolean, help, ...traits };
}

/** Puts options under a heading of the help, with the traits that they share. */
export function group<Table extends OptionTable>(heading: string, table: Table, traits?: OptionTraits): Table {
  return Object.fromEntries(
    Object.entries(table).map(([key, entry]) => [key, { ...traits, ...entry, heading }]),
  ) as Table;
}

/** Null counts as not given. Keys that the table lacks pass as they are. */
export function checkOptions<Table extends OptionTable>(table: Table, given: object): Checked<Table> {
  const options: Record<string, unknown> = { ...given };
  const isSet = (key: string): boolean => options[key] !== undefined && options[key] !== false;
  for (const [key, { check }] of Object.entries(table)) {
    const value = (given as Record<string, unknown>)[key] ?? undefined;
    options[key] = value === undefined ? value : check(value as never, key);
  }
  for (const [key, { needs, excludes }] of Object.entries(table)) {
    if (!isSet(key)) continue;
    const rival = excludes?.find(isSet);
    if (rival) throw badOption(`give \`${key}\` or \`${rival}\`, not both`);
    const offered = needs?.filter((other) => other in table).map((other) => `\`${other}\``);
    if (offered && !needs?.some(isSet)) throw badOption(`\`${key}\` needs ${offered.join(' or ')}`);
  }
  return options as Checked<Table>;
}
