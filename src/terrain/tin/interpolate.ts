// Heights on a mesh. The bits of a height follow from the position and the points, not from the way to the triangle.

import { isFrameVertex, type Mesh, nextEdge, previousEdge } from './mesh.ts';
import { precedes, turn } from './predicates.ts';

/** As a share of the coordinates: a position this near to a triangle is on it in decimal. */
const ROUNDING = 4 * Number.EPSILON;

/** The height at a position in `triangle`; NaN unless it touches a triangle with no edge over `maxEdge`. */
export function heightIn(mesh: Mesh, triangle: number, x: number, y: number, maxEdge: number): number {
  if (!isShort(mesh, triangle, maxEdge)) return heightBeside(mesh, triangle, x, y, maxEdge);
  const { xyz, starts } = mesh;
  const edge = mesh.leadingEdge(triangle);
  const a = starts[edge];
  const b = starts[nextEdge(edge)];
  const c = starts[previousEdge(edge)];
  for (let at = triangle; at < triangle + 3; at++) {
    if (xyz[starts[at]] === x && xyz[starts[at] + 1] === y) return xyz[starts[at] + 2];
  }
  const ofA = turn(xyz[b], xyz[b + 1], xyz[c], xyz[c + 1], x, y);
  const ofB = turn(xyz[c], xyz[c + 1], xyz[a], xyz[a + 1], x, y);
  const ofC = turn(xyz[a], xyz[a + 1], xyz[b], xyz[b + 1], x, y);
  if (ofA === 0 || ofB === 0 || ofC === 0) return heightAlong(xyz, ofA === 0 ? c : a, ofB === 0 ? c : b, x, y);
  return xyz[a + 2] + (ofB * (xyz[b + 2] - xyz[a + 2]) + ofC * (xyz[c + 2] - xyz[a + 2])) / (ofA + ofB + ofC);
}

export function isShort({ xyz, starts }: Mesh, triangle: number, maxEdge: number): boolean {
  const a = starts[triangle];
  const b = starts[triangle + 1];
  const c = starts[triangle + 2];
  const most = maxEdge * maxEdge;
  if (isFrameVertex(Math.min(a, b, c))) return false;
  return squaredLength(xyz, a, b) <= most && squaredLength(xyz, b, c) <= most && squaredLength(xyz, c, a) <= most;
}

function squaredLength(xyz: Float64Array, a: number, b: number): number {
  const dx = xyz[a] - xyz[b];
  const dy = xyz[a + 1] - xyz[b + 1];
  return dx * dx + dy * dy;
}

function heightAlong(xyz: Float64Array, one: number, other: number, x: number, y: number): number {
  const a = precedes(xyz, one, other) ? one : other;
  const b = one + other - a;
  const along = (x - xyz[a]) * (xyz[b] - xyz[a]) + (y - xyz[a + 1]) * (xyz[b + 1] - xyz[a + 1]);
  return xyz[a + 2] + (along / squaredLength(xyz, a, b)) * (xyz[b + 2] - xyz[a + 2]);
}

/** A triangle that is left out still has the corners and edges that it shares with those that count. */
function heightBeside(mesh: Mesh, triangle: number, x: number, y: number, maxEdge: number): number {
  const { xyz, starts, twins } = mesh;
  const near = ROUNDING * Math.max(Math.abs(x), Math.abs(y));
  const counts = (edge: number): boolean => isShort(mesh, edge - (edge % 3), maxEdge);
  for (let edge = triangle; edge < triangle + 3; edge++) {
    const a = starts[edge];
    if (Math.abs(xyz[a] - x) > near || Math.abs(xyz[a + 1] - y) > near) continue;
    for (let spoke = twins[previousEdge(edge)]; spoke !== edge; spoke = twins[previousEdge(spoke)]) {
      if (counts(spoke)) return xyz[a + 2];
    }
  }
  for (let edge = triangle; edge < triangle + 3; edge++) {
    const a = starts[edge];
    const b = starts[nextEdge(edge)];
    const area = turn(xyz[a], xyz[a + 1], xyz[b], xyz[b + 1], x, y);
    const isOnEdge = area * area <= near * near * squaredLength(xyz, a, b);
    if (isOnEdge && twins[edge] >= 0 && counts(twins[edge])) return heightAlong(xyz, a, b, x, y);
  }
  return Number.NaN;
}
