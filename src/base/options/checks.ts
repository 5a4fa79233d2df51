// Checks of library options, which plain JavaScript can fill with anything.
import { PointbinError } from '../errors.ts';

function refuse(option: string, wanted: string, given: unknown): never {
  const shown = typeof given === 'string' ? `"${given}"` : String(given);
  throw new PointbinError('BAD_OPTION', `\`${option}\` must be ${wanted}, not ${shown}`);
}

export function checkNumber(value: unknown, option: string): number {
  return Number.isFinite(value) ? (value as number) : refuse(option, 'a number', value);
}

export function checkPositive(value: unknown, option: string): number {
  return Number.isFinite(value) && (value as number) > 0 ? (value as number) : refuse(option, 'above 0', value);
}

export function checkFrom(value: unknown, option: string, min: number): number {
  return Number.isFinite(value) && (value as number) >= min
    ? (value as number)
    : refuse(option, `at least ${min}`, value);
}

export function checkBetween(value: unknown, option: string, min: number, max: number): number {
  return typeof value === 'number' && value >= min && value <= max
    ? value
    : refuse(option, `from ${min} to ${max}`, value);
}

export function checkWhole(value: unknown, option: string, min: number): number {
  return Number.isInteger(value) && (value as number) >= min
    ? (value as number)
    : refuse(option, `a whole number from ${min}`, value);
}

/** One number for each of `names`. */
export function checkNumbers(
  value: unknown,
  option: string,
  names: readonly string[],
  { infinite = false } = {},
): number[] {
  const isFit = (item: unknown): boolean =>
    Number.isFinite(item) || (infinite && Math.abs(item as number) === Infinity);
  return Array.isArray(value) && value.length === names.length && value.every(isFit)
    ? value
    : refuse(option, `the numbers ${names.join(',')}`, value);
}

export function checkText(value: unknown, option: string): string {
  return typeof value === 'string' ? value : refuse(option, 'text', value);
}

export function checkChoice<T extends string>(value: unknown, option: string, choices: readonly T[]): T {
  return choices.includes(value as T) ? (value as T) : refuse(option, `one of ${choices.join(', ')}`, value);
}

/** A list that may be given as an array, as its only item, or as text with commas. */
export function listOf<T>(value: T | readonly T[]): T[] {
  const items: unknown[] = Array.isArray(value) ? value : [value];
  return items.flatMap((item) => (typeof item === 'string' ? item.trim().split(/\s*,\s*/) : item)) as T[];
}
