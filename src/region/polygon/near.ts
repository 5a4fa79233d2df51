// Whether a point is within a distance of some edge. A buffer is exact, since no outline of it is ever made.
import { encloses, type Polygon, squaredDistance } from './edges.ts';

const MOST_EDGES_IN_LEAF = 4;
const DEEPEST = 10;

/** A square of a quadtree, which grows where points come. */
interface Square {
  /** The edges that are near enough to some of it; null if one is near enough to all of it. */
  readonly edges: Uint32Array | null;
  readonly quarters: (Square | undefined)[];
}

export function nearnessTest({ box, edges, parts }: Polygon, distance: number): (x: number, y: number) => boolean {
  const [middleX, middleY] = [0, 1].map((axis) => (box.min[axis] + box.max[axis]) / 2);
  const rootHalf = Math.max(box.max[0] - middleX, box.max[1] - middleY);
  const root: Square = { edges: parts.map((_, edge) => edge), quarters: [] };
  const squareAt = (candidates: Uint32Array, x: number, y: number, half: number): Square => {
    // More than half the diagonal, for rounding's sake.
    const reach = 1.5 * half;
    const away = (edge: number): number => Math.sqrt(squaredDistance(edges, edge, x, y));
    const near = candidates.filter((edge) => away(edge) <= distance + reach);
    return { edges: near.some((edge) => away(edge) < distance - reach) ? null : near, quarters: [] };
  };
  return (x, y) => {
    let square = root;
    let centreX = middleX;
    let centreY = middleY;
    let half = rootHalf;
    for (let depth = 0; depth < DEEPEST && square.edges && square.edges.length > MOST_EDGES_IN_LEAF; depth++) {
      const quarter = (x < centreX ? 0 : 1) + (y < centreY ? 0 : 2);
      half /= 2;
      centreX += quarter & 1 ? half : -half;
      centreY += quarter & 2 ? half : -half;
      square = square.quarters[quarter] ??= squareAt(square.edges, centreX, centreY, half);
    }
    if (!square.edges) return true;
    for (let at = 0; at < square.edges.length; at++) {
      if (squaredDistance(edges, square.edges[at], x, y) <= distance * distance) return true;
    }
    return false;
  };
}

/**
 * Whether a point that is inside is further than `distance` from the edges of some part that holds it: parts may
 * overlap, and each shrinks on its own. `candidates` are as for `encloses`.
 */
export function depthTest(
  polygon: Polygon,
  distance: number,
): (candidates: Uint32Array, x: number, y: number) => boolean {
  const { box, edges, parts } = polygon;
  const isNearAny = nearnessTest(polygon, distance);
  const tests: ReturnType<typeof nearnessTest>[] = [];
  const testOf = (part: number): ReturnType<typeof nearnessTest> => {
    const [from, to] = [parts.indexOf(part), parts.lastIndexOf(part) + 1];
    return nearnessTest({ box, edges: edges.subarray(4 * from, 4 * to), parts: parts.subarray(from, to) }, distance);
  };
  return (candidates, x, y) => {
    if (!isNearAny(x, y)) return true;
    for (let from = 0, to = 0; from < candidates.length; from = to) {
      const part = parts[candidates[from]];
      while (to < candidates.length && parts[candidates[to]] === part) to++;
      if (!encloses(polygon, candidates, from, to, x, y)) continue;
      tests[part] ??= testOf(part);
      if (!tests[part](x, y)) return true;
    }
    return false;
  };
}
