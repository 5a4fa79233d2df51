// Moving edges outward to grid lines. An edge that is on a line in decimal stays, though the division be an ulp off.
import type { RegionDraft } from '../../region/file/grass-region.ts';
import { type Region, roundingSlack } from '../../region/region.ts';

export interface Edges {
  n: number;
  s: number;
  e: number;
  w: number;
}

function snap(round: (steps: number) => number, edge: number, size: number, origin: number): number {
  const steps = (edge - origin) / size;
  const isOnLine = Math.abs(origin + Math.round(steps) * size - edge) <= roundingSlack(edge, origin);
  return isOnLine ? edge : origin + round(steps) * size;
}

/** The first of the lines `origin + k * size` that is not below `edge`. */
export function snapUp(edge: number, size: number, origin = 0): number {
  return snap(Math.ceil, edge, size, origin);
}

export function snapDown(edge: number, size: number, origin = 0): number {
  return snap(Math.floor, edge, size, origin);
}

/**
 * The decimal that a cell size stands for. Extent over count carries the rounding of the edges, which a line millions
 * of cells away would multiply.
 */
export function nominalSize(low: number, high: number, count: number): number {
  const size = (high - low) / count;
  const decimal = Number(size.toFixed(8));
  return Math.abs(decimal * count - (high - low)) <= roundingSlack(low, high) ? decimal : size;
}

/** The edges moved outward to the lines of `grid`, extended without limit, and its cell sizes. */
export function alignEdges({ n, s, e, w }: Edges, grid: Region): Edges & { nsres: number; ewres: number } {
  const nsres = nominalSize(grid.south, grid.north, grid.rows);
  const ewres = nominalSize(grid.west, grid.east, grid.cols);
  return {
    n: snapUp(n, nsres, grid.north),
    s: snapDown(s, nsres, grid.south),
    e: snapUp(e, ewres, grid.east),
    w: snapDown(w, ewres, grid.west),
    nsres,
    ewres,
  };
}

/** Takes the cell sizes and lines of `grid`, but no row whose centre is beyond a pole. */
export function alignDraft(draft: RegionDraft, grid: Region, latLon: boolean): void {
  Object.assign(draft, alignEdges(draft, grid));
  if (latLon && draft.n > 90 + draft.nsres / 2) draft.n -= draft.nsres;
  if (latLon && draft.s < -90 - draft.nsres / 2) draft.s += draft.nsres;
}
