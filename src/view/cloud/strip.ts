// The points of a cross-section, from every depth of the octree.
import type { Ground } from '../../picture/look/ground.ts';
import type { Box } from '../../region/box.ts';
import { pickRows, type TreeNode } from './tree.ts';

/** A line on the map, and the whole width about it as a length on the ground. */
export type SectionStrip = readonly [x0: number, y0: number, x1: number, y1: number, width: number];

/** Rounding can leave a point a little outside its node, and the points that end a line a little beyond it. */
const NODE_SLACK = 0.01;
const END_SLACK = 1e-6;

export function stripLength([x0, y0, x1, y1]: SectionStrip, { perX, perY }: Ground): number {
  return Math.hypot((x1 - x0) * perX, (y1 - y0) * perY);
}

/** A node at a time: the distance of each point along the line, then `dimensions`, which start with x and y. */
export async function* readStrip(
  roots: readonly TreeNode[],
  { strip, ground, dimensions }: { strip: SectionStrip; ground: Ground; dimensions: readonly string[] },
  signal?: AbortSignal,
): AsyncGenerator<Float64Array[]> {
  const [x0, y0, x1, y1, width] = strip;
  const { perX, perY } = ground;
  const length = stripLength(strip, ground);
  const [cos, sin] = length > 0 ? [((x1 - x0) * perX) / length, ((y1 - y0) * perY) / length] : [1, 0];
  const along = (x: number, y: number): number => (x - x0) * perX * cos + (y - y0) * perY * sin;
  const across = (x: number, y: number): number => (y - y0) * perY * cos - (x - x0) * perX * sin;
  const isWithin = (x: number, y: number, beyondEnds: number, beyondSides: number): boolean =>
    Math.abs(along(x, y) - length / 2) <= length / 2 + beyondEnds && Math.abs(across(x, y)) <= width / 2 + beyondSides;
  const touches = ({ min, max }: Box): boolean => {
    const [halfX, halfY] = [perX, perY].map((per, axis) => (max[axis] - min[axis]) * per * (0.5 + NODE_SLACK));
    const [c, s] = [Math.abs(cos), Math.abs(sin)];
    return isWithin((min[0] + max[0]) / 2, (min[1] + max[1]) / 2, halfX * c + halfY * s, halfX * s + halfY * c);
  };

  const pending = [...roots];
  for (let node = pending.pop(); node; node = pending.pop()) {
    signal?.throwIfAborted();
    if (!touches(node.box)) continue;
    const [columns, children] = await Promise.all([node.read(dimensions, signal), node.children()]);
    const [x, y] = columns;
    const rows: number[] = [];
    for (let i = 0; i < x.length; i++) if (isWithin(x[i], y[i], END_SLACK, 0)) rows.push(i);
    const distances = Float64Array.from(rows, (i) => along(x[i], y[i]));
    if (rows.length > 0) yield [distances, ...columns.map((values) => pickRows(values, rows))];
    pending.push(...children);
  }
}
