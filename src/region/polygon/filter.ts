// Two indexes make the cost of a point nearly independent of the number of vertices. A coarse grid remembers the
// answer for cells that no edge comes near; elsewhere a point meets only the edges of its own horizontal slab.
import { encloses, type Polygon } from './edges.ts';
import { depthTest, nearnessTest } from './near.ts';

const CELLS_ACROSS = 1024;
/** Bounds the memory of the slabs when many edges are tall. */
const SLABS_PER_EDGE = 8;

// What is known of a cell.
const OUTSIDE = 0;
const INSIDE = 1;
const UNASKED = 2;
const BORDER = 3;

/** A filter that clears `keep` for the points outside. */
export function compilePolygon(
  polygon: Polygon,
): (x: Float64Array, y: Float64Array, count: number, keep: Uint8Array) => void {
  const [west, south] = polygon.box.min;
  const [east, north] = polygon.box.max;
  const cells = markBorders(polygon);
  const { slabs, starts, members } = sortIntoSlabs(polygon);
  const { buffer = 0 } = polygon;
  const isNear = buffer > 0 ? nearnessTest(polygon, buffer) : undefined;
  const isDeep = buffer < 0 ? depthTest(polygon, -buffer) : undefined;
  return (xs, ys, count, keep) => {
    for (let i = 0; i < count; i++) {
      const x = xs[i];
      const y = ys[i];
      if (keep[i] === 0 || !(x >= west && x <= east && y >= south && y <= north)) {
        keep[i] = 0;
        continue;
      }
      const cell = bin(y, south, north, CELLS_ACROSS) * CELLS_ACROSS + bin(x, west, east, CELLS_ACROSS);
      let answer = cells[cell];
      if (answer >= UNASKED) {
        const slab = bin(y, south, north, slabs);
        answer = encloses(polygon, members, starts[slab], starts[slab + 1], x, y) ? INSIDE : OUTSIDE;
        if (cells[cell] === UNASKED) cells[cell] = answer;
      }
      if (isNear && answer === OUTSIDE && isNear(x, y)) answer = INSIDE;
      if (isDeep && answer === INSIDE) {
        const slab = bin(y, south, north, slabs);
        if (!isDeep(members.subarray(starts[slab], starts[slab + 1]), x, y)) answer = OUTSIDE;
      }
      keep[i] = answer;
    }
  };
}

/** Which of `count` equal steps from `low` to `high` holds `value`. */
function bin(value: number, low: number, high: number, count: number): number {
  return Math.min((((value - low) / (high - low)) * count) | 0, count - 1);
}

function markBorders({ box, edges }: Polygon): Uint8Array {
  const [west, south] = box.min;
  const [east, north] = box.max;
  const cells = new Uint8Array(CELLS_ACROSS ** 2).fill(UNASKED);
  const rowHeight = (north - south) / CELLS_ACROSS;
  for (let at = 0; at < edges.length; at += 4) {
    const [x0, y0, x1, y1] = edges.subarray(at, at + 4);
    const lastRow = bin(y1, south, north, CELLS_ACROSS);
    for (let row = bin(y0, south, north, CELLS_ACROSS); row <= lastRow; row++) {
      // Half a row and a whole column to spare are far more than any rounding.
      const enters = y0 === y1 ? 0 : Math.max((south + (row - 0.5) * rowHeight - y0) / (y1 - y0), 0);
      const leaves = y0 === y1 ? 1 : Math.min((south + (row + 1.5) * rowHeight - y0) / (y1 - y0), 1);
      const a = bin(x0 + enters * (x1 - x0), west, east, CELLS_ACROSS);
      const b = bin(x0 + leaves * (x1 - x0), west, east, CELLS_ACROSS);
      const first = Math.max(Math.min(a, b) - 1, 0);
      const end = Math.min(Math.max(a, b) + 2, CELLS_ACROSS);
      cells.fill(BORDER, row * CELLS_ACROSS + first, row * CELLS_ACROSS + end);
    }
  }
  return cells;
}

/** Slab `s` has the edges `members[starts[s]..starts[s + 1])`. */
function sortIntoSlabs({ box, edges, parts }: Polygon): { slabs: number; starts: Uint32Array; members: Uint32Array } {
  const [south, north] = [box.min[1], box.max[1]];
  let crossings = 0;
  for (let at = 0; at < edges.length; at += 4) crossings += (edges[at + 3] - edges[at + 1]) / (north - south);
  const slabs = Math.ceil(parts.length * Math.min(SLABS_PER_EDGE / crossings, 1));
  const eachMembership = (visit: (slab: number, edge: number) => void): void => {
    for (let edge = parts.length - 1; edge >= 0; edge--) {
      const last = bin(edges[4 * edge + 3], south, north, slabs);
      for (let slab = bin(edges[4 * edge + 1], south, north, slabs); slab <= last; slab++) visit(slab, edge);
    }
  };
  const starts = new Uint32Array(slabs + 1);
  eachMembership((slab) => starts[slab]++);
  for (let slab = 1; slab <= slabs; slab++) starts[slab] += starts[slab - 1];
  const members = new Uint32Array(starts[slabs]);
  eachMembership((slab, edge) => {
    members[--starts[slab]] = edge;
  });
  return { slabs, starts, members };
}
