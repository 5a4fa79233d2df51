/** Cells row by row, of which the middle ones are wanted and the rest are their surroundings. */
export interface Patch {
  readonly values: Float64Array;
  readonly rows: number;
  readonly cols: number;
  /** The width of the surroundings. */
  readonly rim: number;
}
