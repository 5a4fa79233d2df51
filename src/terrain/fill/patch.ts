/** Cells row by row, of which the middle ones are wanted and the rest are their surroundings. */
export interface Patch {
  readonly values: Float64Array;
  readonly rows: number;
  readonly cols: number;
  /** The width of the surroundings. */
  readonly rim: number;
}

/** A copy without the rim. */
export function wantedCells({ values, rows, cols, rim }: Patch): Float64Array {
  const width = cols - 2 * rim;
  const cells = new Float64Array((rows - 2 * rim) * width);
  for (let to = 0, from = rim * cols + rim; to < cells.length; to += width, from += cols) {
    cells.set(values.subarray(from, from + width), to);
  }
  return cells;
}
