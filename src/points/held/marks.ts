// A held point's mark is what neighbour stages know and change of it, in 16 bits: its class above, and these below.
import { UNCLASSIFIED } from '../classes.ts';

export const IS_FIRST = 1;
export const IS_LAST = 2;
export const IS_WITHHELD = 4;
/** A stage has dropped the point. */
export const IS_DROPPED = 8;
/** The class in the mark takes the place of the input's. */
export const IS_RECLASSED = 16;

/** The dimensions that a mark is made of. */
export const MARKED_DIMENSIONS = ['classification', 'withheld', 'return_number', 'number_of_returns'];
/** Stands for a class that is no byte. */
const OTHER_CLASS = 255;

/** The points that take part in something. Dropped ones never do. */
export interface Takers {
  /** Default: all. */
  readonly classes?: readonly number[];
  readonly withheld?: boolean;
  /** Only first returns. */
  readonly isFirst?: boolean;
}

export const EVERY_POINT: Takers = { withheld: true };

export function classOf(mark: number): number {
  return mark >> 8;
}

export function reclassed(mark: number, code: number): number {
  return (code << 8) | (mark & 255) | IS_RECLASSED;
}

/** 1 for each mark that takes part. */
export function takersTable({ classes, withheld = false, isFirst = false }: Takers): Uint8Array {
  const table = new Uint8Array(2 ** 16);
  const [barred, wanted] = [IS_DROPPED | (withheld ? 0 : IS_WITHHELD), isFirst ? IS_FIRST : 0];
  for (const code of classes ?? Array(256).keys()) {
    for (let bits = 0; bits < 2 * IS_RECLASSED; bits++)
      table[code * 256 + bits] = +((bits & (barred | wanted)) === wanted);
  }
  return table;
}

/** `columns` are those of MARKED_DIMENSIONS, where the input has them. */
export function makeMarks(
  [classes, withheld, numbers, totals]: readonly (Float64Array | undefined)[],
  count: number,
): Uint16Array {
  const marks = new Uint16Array(count).fill((UNCLASSIFIED << 8) | IS_FIRST | IS_LAST);
  if (classes) markClasses(classes, marks);
  if (numbers) markReturns(numbers, totals ?? numbers, marks);
  if (withheld) markWithheld(withheld, marks);
  return marks;
}

function markClasses(classes: Float64Array, marks: Uint16Array): void {
  for (let i = 0; i < marks.length; i++) {
    const code = classes[i];
    if (!Number.isNaN(code)) marks[i] = (marks[i] & 255) | (((code & 255) === code ? code : OTHER_CLASS) << 8);
  }
}

function markReturns(numbers: Float64Array, totals: Float64Array, marks: Uint16Array): void {
  for (let i = 0; i < marks.length; i++)
    marks[i] ^= (+(numbers[i] > 1) * IS_FIRST) | ((+(numbers[i] > 0) & +(numbers[i] < totals[i])) * IS_LAST);
}

function markWithheld(withheld: Float64Array, marks: Uint16Array): void {
  for (let i = 0; i < marks.length; i++) if (withheld[i] > 0) marks[i] |= IS_WITHHELD;
}
