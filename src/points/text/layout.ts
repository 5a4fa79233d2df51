import type { Encoding } from '../../base/encoding.ts';
import type { NumberStyle } from './numbers.ts';

/** How to read the lines of one file. Plain data, which each part carries. */
export interface Layout extends NumberStyle {
  readonly encoding: Encoding;
  /** The characters that end a field, or BLANKS. */
  readonly separators: string;
  /** The 0-based field of each dimension. */
  readonly fields: ReadonlyMap<string, number>;
  /** A line with fewer fields is broken. Beyond them, a field that is not there is a missing value. */
  readonly leastFields: number;
  /** The line of column names, which joined files repeat. */
  readonly header?: string;
  /** Whether a lone whole number is the count of the next block of points, as in .pts files. */
  readonly hasCounts: boolean;
  /** Whether x and y are angles with hemispheres or minutes: in one field each, or with the hemisphere in the next. */
  readonly angles?: 'joined' | 'apart';
  /** Whether the lines have a form that the WebAssembly parser would not know to decline. */
  readonly isIrregular?: boolean;
  /** If GRASS can read the first lines: its separators. Each line is then tried by its rules first. */
  readonly literal?: string;
  readonly ignoreBroken: boolean;
  /** Whether the user typed a GRASS command, whose options have other names. */
  readonly isGrass: boolean;
}
