import type { ParseValue } from '../base/options/text.ts';

/** One `--kebab-case` option. The library takes it under the same name in camelCase. */
export interface OptionSpec {
  /** As commander spells them: "-o, --output <FILE>". */
  readonly flags: string;
  readonly description: string;
  /** Default: the text as it is. */
  readonly parse?: ParseValue;
  /** May be given several times, and yields a list. */
  readonly repeats?: boolean;
}

export function longName({ flags }: OptionSpec): string {
  return (flags.match(/--[\w-]+/) as RegExpMatchArray)[0];
}

export function optionKey(option: OptionSpec): string {
  return camelCase(longName(option).slice(2));
}

export function camelCase(name: string): string {
  return name.replace(/-(\w)/g, (_, next: string) => next.toUpperCase());
}
