// The kinds of value that options take.

import { badOption } from '../errors.ts';
import {
  checkBetween,
  checkChoice,
  checkFrom,
  checkNumber,
  checkNumbers,
  checkPositive,
  checkText,
  checkWhole,
  listOf,
} from './checks.ts';
import type { OptionType } from './table.ts';
import { list, number, numbers, type ParseValue } from './text.ts';

type Tuple<Names> = { readonly [At in keyof Names]: number };

export const NUMBER: OptionType<number, number> = { parse: number, check: checkNumber };
export const POSITIVE: OptionType<number, number> = { parse: number, check: checkPositive };
export const TEXT: OptionType<string, string> = { check: checkText };

export function wholeFrom(min: number, max = Infinity): OptionType<number, number> {
  return { parse: number, check: (given, option) => checkBetween(checkWhole(given, option, min), option, min, max) };
}

export function numberFrom(min: number): OptionType<number, number> {
  return { parse: number, check: (given, option) => checkFrom(given, option, min) };
}

export function numberIn(min: number, max: number): OptionType<number, number> {
  return { parse: number, check: (given, option) => checkBetween(given, option, min, max) };
}

/** A number and its text count as the same choice. */
export function oneOf<const Choice extends string>(choices: readonly Choice[]): OptionType<Choice, Choice> {
  return { check: (given, option) => checkChoice(typeof given === 'number' ? `${given}` : given, option, choices) };
}

/** One number for each of `names`. */
export function tupleOf<const Names extends readonly string[]>(
  names: Names,
  options?: { infinite: boolean },
): OptionType<Tuple<Names>, Tuple<Names>> {
  return {
    parse: numbers(...names),
    check: (given, option) => checkNumbers(given, option, names, options) as Tuple<Names>,
  };
}

/** At least one item: an array, its only item, or text with commas. */
export function manyOf<Given, Value>(item: OptionType<Given, Value>): OptionType<Given | readonly Given[], Value[]> {
  return {
    parse: (text, option) => list(text, option).map((word) => item.parse?.(word, option) ?? word),
    check(given, option) {
      const items = listOf(given);
      if (items.length === 0) throw badOption(`\`${option}\` needs at least one value`);
      return items.map((one) =>
        item.check((typeof one === 'string' ? (item.parse?.(one, `\`${option}\``) ?? one) : one) as Given, option),
      );
    },
  };
}

/** Like `manyOf`, for items that may hold commas. */
export function repeated<Given, Value>(item: OptionType<Given, Value>): OptionType<Given | readonly Given[], Value[]> {
  return {
    ...item,
    repeats: true,
    check: (given, option) => ([given].flat() as Given[]).map((one) => item.check(one, option)),
  };
}

/** A value with a reader of its own, such as a CRS, which says better what is wrong with it. */
export function readLater<Value>(parse?: ParseValue): OptionType<Value, Value> {
  return { parse, check: (given) => given };
}
