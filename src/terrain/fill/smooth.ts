// Evens out the streaks that lines across a hole leave, from broad to fine.

const RADII = [8, 8, 6, 5, 4, 3, 3, 2, 2, 1, 1];

/** How far away a cell can be and still change another. */
export function smoothingRim(reach: number): number {
  return RADII.reduce((sum, radius) => sum + Math.min(radius, reach), 0);
}

/**
 * Moves each cell towards the mean of a ring around it, taking opposite cells in pairs so that a plane stays as it is.
 * A ring is no wider than the cell's clearance from the data; a cell without any is left alone.
 */
export function smooth(
  values: Float64Array,
  cols: number,
  clearances: Uint8Array,
  reach: number,
  scratch: Float64Array,
): void {
  for (const widest of RADII) {
    for (let at = 0; at < values.length; at++) {
      const radius = Math.min(clearances[at], widest, reach);
      const own = values[at];
      if (radius === 0) {
        scratch[at] = own;
        continue;
      }
      const slant = (3 * radius + 1) >> 2;
      const straight = bend(values, at, radius) + bend(values, at, radius * cols);
      const diagonal = bend(values, at, slant * (cols + 1)) + bend(values, at, slant * (cols - 1));
      scratch[at] = own + (straight + diagonal) / 9;
    }
    values.set(scratch);
  }
}

/** 0 where one of the two neighbours is null. */
function bend(values: Float64Array, at: number, step: number): number {
  return values[at - step] + values[at + step] - 2 * values[at] || 0;
}
