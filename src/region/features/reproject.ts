// Moves shapes to another CRS. An edge is straight in the CRS that it was drawn in, so long ones get more vertices.
import { PointbinError, type Warn } from '../../base/errors.ts';
import type { Crs } from '../../crs/crs.ts';
import { createReprojector } from '../../crs/moving/reprojector.ts';
import { planReprojection } from '../../crs/reproject.ts';
import { describeCrs, isGeographic } from '../../crs/resolve.ts';
import type { Outline, Shape } from './shape.ts';

/** How far an edge may stray from its true course: about a centimetre. */
const [LINEAR_TOLERANCE, DEGREE_TOLERANCE] = [0.01, 1e-7];
const MOST_HALVINGS = 10;

type Vertex = readonly [x: number, y: number, movedX: number, movedY: number];

/** A function that moves a shape. It throws if some of the shape has no place in `to`. */
export async function shapeMover(
  from: Crs,
  to: Crs,
  name: string,
  warn: Warn,
  grids?: string,
): Promise<(shape: Shape) => Shape> {
  const reproject = await createReprojector(planReprojection(from, to, warn, { grids }), { isLenient: true });
  const tolerance = isGeographic(to) ? DEGREE_TOLERANCE : LINEAR_TOLERANCE;
  const [xs, ys] = [new Float64Array(1), new Float64Array(1)];
  const vertex = (x: number, y: number): Vertex => {
    [xs[0], ys[0]] = [x, y];
    for (const warning of reproject(xs, ys, 1).warnings) warn(warning);
    if (Number.isFinite(xs[0] + ys[0])) return [x, y, xs[0], ys[0]];
    const problem = `the vertex ${x}, ${y} in ${describeCrs(from)} has no place in ${describeCrs(to)}`;
    throw new PointbinError('CRS', `${name}: ${problem}; check its CRS, and that longitude comes first`);
  };
  const between = (a: Vertex, b: Vertex, halvings: number, into: Outline): void => {
    const [dx, dy] = [b[2] - a[2], b[3] - a[3]];
    const length = Math.hypot(dx, dy);
    if (halvings === MOST_HALVINGS || length < 1000 * tolerance) return;
    const middle = vertex((a[0] + b[0]) / 2, (a[1] + b[1]) / 2);
    if (Math.abs((middle[2] - a[2]) * dy - (middle[3] - a[3]) * dx) <= tolerance * length) return;
    between(a, middle, halvings + 1, into);
    into.push(middle[2], middle[3]);
    between(middle, b, halvings + 1, into);
  };
  const move = (outline: Outline, isRing: boolean): Outline => {
    const vertices = Array.from({ length: outline.length / 2 }, (_, at) =>
      vertex(outline[2 * at], outline[2 * at + 1]),
    );
    const moved: Outline = [];
    for (const [at, one] of vertices.entries()) {
      moved.push(one[2], one[3]);
      if (isRing || at + 1 < vertices.length) between(one, vertices[at + 1] ?? vertices[0], 0, moved);
    }
    return moved;
  };
  return ({ polygons, lines }) => ({
    polygons: polygons.map((rings) => rings.map((ring) => move(ring, true))),
    lines: lines.map((line) => move(line, false)),
  });
}
