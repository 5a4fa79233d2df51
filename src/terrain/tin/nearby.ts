import { isFrameVertex, type Mesh, nextEdge, previousEdge } from './mesh.ts';

/** An edge that leaves the vertex nearest to a position, found by going ever nearer from the start of `from`. */
export function nearestEdge({ xyz, starts, twins, geometry }: Mesh, x: number, y: number, from: number): number {
  const squared = (vertex: number): number => (xyz[vertex] - x) ** 2 + (xyz[vertex + 1] - y) ** 2;
  let best = from;
  for (let step = 0; step < 2 && isFrameVertex(starts[best]); step++) best = nextEdge(best);
  if (isFrameVertex(starts[best])) return best;
  let least = squared(starts[best]);
  for (let centre = -1; centre !== best; ) {
    centre = best;
    let spoke = centre;
    do {
      const vertex = starts[twins[spoke]];
      const distance = squared(vertex);
      if (distance < least || (distance === least && geometry.precedes(vertex, starts[best]))) {
        least = distance;
        best = twins[spoke];
      }
      spoke = twins[previousEdge(spoke)];
    } while (spoke !== centre);
  }
  return best;
}

/** Whether three vertices are within `radius`. Those in a disk are always joined by edges inside it. */
export function hasThreeWithin(mesh: Mesh, x: number, y: number, from: number, radius: number): boolean {
  const { xyz, starts, twins } = mesh;
  const isNear = (edge: number): boolean =>
    (xyz[starts[edge]] - x) ** 2 + (xyz[starts[edge] + 1] - y) ** 2 <= radius ** 2;
  const near = [nearestEdge(mesh, x, y, from)].filter(isNear);
  for (const centre of near) {
    let spoke = centre;
    do {
      const back = twins[spoke];
      if (isNear(back) && starts[back] !== starts[near[0]] && near.push(back) === 3) return true;
      spoke = twins[previousEdge(spoke)];
    } while (spoke !== centre);
  }
  return false;
}
