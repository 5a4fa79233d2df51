// The grid that the classifier works on. Its cells are one metre wide, and every length here is in metres.

/** How far a search for neighbours goes. A grid has an empty margin this wide, so no search checks for its edge. */
export const SEARCH = 24;

/** Columns `left` to `right` of rows `bottom` to `top`, without the last of each. */
export interface CellRange {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

export function overlap(a: CellRange, b: CellRange, by = 0): CellRange {
  return {
    left: Math.max(a.left, b.left - by),
    bottom: Math.max(a.bottom, b.bottom - by),
    right: Math.min(a.right, b.right + by),
    top: Math.min(a.top, b.top + by),
  };
}

/** The steps from a cell to those within `SEARCH` of it, nearest first. The first is to itself. */
export interface Spiral {
  readonly dx: Int32Array;
  readonly dy: Int32Array;
  readonly distance: Float64Array;
  /** The step after the last one that is as long as this. A search that ends there favours no heading. */
  readonly ringEnd: Int32Array;
}

let spiral: Spiral | undefined;

export function spiralSteps(): Spiral {
  if (spiral) return spiral;
  const steps: [number, number, number][] = [];
  for (let dy = -SEARCH; dy <= SEARCH; dy++) {
    for (let dx = -SEARCH; dx <= SEARCH; dx++) {
      if (dx * dx + dy * dy <= SEARCH * SEARCH) steps.push([dx, dy, dx * dx + dy * dy]);
    }
  }
  steps.sort((a, b) => a[2] - b[2]);
  const ends = new Map(steps.map((step, at) => [step[2], at + 1]));
  spiral = {
    dx: Int32Array.from(steps, (step) => step[0]),
    dy: Int32Array.from(steps, (step) => step[1]),
    distance: Float64Array.from(steps, (step) => Math.sqrt(step[2])),
    ringEnd: Int32Array.from(steps, (step) => ends.get(step[2]) ?? 0),
  };
  return spiral;
}
