import { PointbinError } from '../errors.ts';

/** Reads the text of an option. `option` is its name, for the message. */
export type ParseValue<T = unknown> = (text: string, option: string) => T;

const DECIMAL = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;

export const number: ParseValue<number> = (text, option) => {
  if (DECIMAL.test(text)) return Number(text);
  throw new PointbinError('BAD_OPTION', `${option} takes a number, not "${text}"`);
};

export const list: ParseValue<string[]> = (text) => text.split(',').map((item) => item.trim());

/** Comma-separated numbers; with `names`, exactly those. */
export function numbers(...names: string[]): ParseValue<number[]> {
  return (text, option) => {
    const items = list(text, option);
    if (items.every((item) => DECIMAL.test(item)) && (names.length === 0 || items.length === names.length)) {
      return items.map(Number);
    }
    const wanted = names.length > 0 ? `the numbers ${names.join(',')}` : 'numbers with commas between them';
    throw new PointbinError('BAD_OPTION', `${option} takes ${wanted}, not "${text}"`);
  };
}
