// How moves are given.

import { badOption } from '../../base/errors.ts';
import { checkText } from '../../base/options/checks.ts';
import type { OptionType } from '../../base/options/table.ts';
import { number, numbers } from '../../base/options/text.ts';
import { readLater, tupleOf } from '../../base/options/types.ts';
import { AXES } from '../../points/dimensions.ts';
import type { Triple } from '../../points/source.ts';

type Offset = Triple | 'min' | 'mean';

export const OFFSET: OptionType<Offset, Offset> = {
  parse: (text, name) => (text === 'min' || text === 'mean' ? text : numbers('X', 'Y', 'Z')(text, name)),
  check: (given, name) => (given === 'min' || given === 'mean' ? given : tupleOf(['X', 'Y', 'Z']).check(given, name)),
};

/** The axis from 0 and the degrees. */
export function readTurn(text: string): [number, number] {
  const [axis, degrees, ...more] = text.split(':');
  const at = AXES.indexOf(axis.trim().toLowerCase());
  if (at >= 0 && degrees !== undefined && more.length === 0) return [at, number(degrees, '`rotate`')];
  throw badOption(`\`rotate\` takes AXIS:DEGREES, such as z:30, not "${text}"`);
}

export const TURN: OptionType<string, string> = {
  check(given, name) {
    readTurn(checkText(given, name));
    return given;
  },
};

/** Sixteen numbers, four rows of four, their text, or the path of a file of that. */
export const MATRIX = readLater<string | readonly number[] | readonly (readonly number[])[]>();
