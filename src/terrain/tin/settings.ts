/** Spans a large warehouse from corner to corner, but not the land between two surveys. */
export const DEFAULT_MAX_EDGE_METRES = 150;

export interface TinSettings {
  /** Triangles with a longer edge are left out. It may be Infinity. */
  readonly maxEdge: number;
  /** Of x and y; 1 by default. */
  readonly metresPerUnit?: number;
}

/** No point further than this from a position changes its height. */
export function tinReach({ maxEdge, metresPerUnit = 1 }: TinSettings): number {
  return 2 * Math.max(maxEdge, DEFAULT_MAX_EDGE_METRES / metresPerUnit);
}
