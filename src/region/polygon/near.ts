// Whether a point is within a distance of some edge. A buffer is exact, since no outline of it is ever made.
import { type Polygon, squaredDistance } from './edges.ts';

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
