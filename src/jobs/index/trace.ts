// The outline of some cells of a grid, as valid polygons.
import { nestRings } from '../../region/features/rings.ts';
import type { Rings } from '../../region/features/shape.ts';

/** North, east, south and west, each with the cell that is on the right of a step from a corner. */
const STEPS = [
  { dx: 0, dy: 1, right: [0, 0] },
  { dx: 1, dy: 0, right: [0, -1] },
  { dx: 0, dy: -1, right: [-1, -1] },
  { dx: -1, dy: 0, right: [-1, 0] },
] as const;

/** `cells` runs row by row from the south-west, between the edges `xs` and `ys`. Outlines run anticlockwise. */
export function traceCells(given: Uint8Array, xs: readonly number[], ys: readonly number[]): Rings[] {
  const [cols, rows] = [xs.length - 1, ys.length - 1];
  const cells = withoutPinches(given, cols);
  const isSet = (col: number, row: number): boolean => col >= 0 && col < cols && cells[row * cols + col] === 1;
  /** The way on from a corner that has a cell on its right and none on its left; -1 if there is none. */
  const wayFrom = (col: number, row: number): number =>
    STEPS.findIndex(({ right }, way) => {
      const left = STEPS[(way + 3) % 4].right;
      return isSet(col + right[0], row + right[1]) && !isSet(col + left[0], row + left[1]);
    });
  const isVisited = new Uint8Array((cols + 1) * (rows + 1));
  const rings: number[][][] = [];
  for (let start = 0; start < isVisited.length; start++) {
    const ring: number[][] = [];
    let [col, row, before] = [start % (cols + 1), Math.floor(start / (cols + 1)), -1];
    for (let way = wayFrom(col, row); way >= 0 && !isVisited[row * (cols + 1) + col]; way = wayFrom(col, row)) {
      isVisited[row * (cols + 1) + col] = 1;
      if (way !== before) ring.push([xs[col], ys[row]]);
      [col, row, before] = [col + STEPS[way].dx, row + STEPS[way].dy, way];
    }
    if (ring.length > 0) rings.push([...ring, ring[0]]);
  }
  return nestRings(rings).map((polygon) => polygon.map((ring) => ring.slice(1).reverse().flat()));
}

/** Where two cells meet only at a corner, a ring would touch itself, so a third joins them. */
function withoutPinches(given: Uint8Array, cols: number): Uint8Array {
  const cells = given.slice();
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    for (let at = 0; at + cols + 1 < cells.length; at++) {
      const isPinch =
        cells[at] !== cells[at + 1] && cells[at] === cells[at + cols + 1] && cells[at + 1] === cells[at + cols];
      if (!isPinch || at % cols === cols - 1) continue;
      cells.fill(1, at, at + 2);
      hasChanged = true;
    }
  }
  return cells;
}
