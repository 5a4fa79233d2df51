// A triangle belongs to the triangulation of the whole cloud if no point is inside its circumcircle. So a tile's own
// points are triangulated first, and others are read only where the circle of a triangle over the tile reaches.

import type { Rect, Surroundings } from '../../neighbours/surroundings.ts';
import { Disk } from './disk.ts';
import { isFrameVertex, type Mesh, nextEdge } from './mesh.ts';
import { Outskirts } from './outskirts.ts';

export interface TileMesh {
  /** Over the tile, it is the triangulation of all points within the limit. */
  readonly mesh: Mesh;
  /** Where the points are that the mesh lacks. */
  readonly outskirts: Outskirts;
}

/** `limit` holds the tile, and no point outside it is read. `mesh` is empty. */
export function triangulateTile(tile: Rect, around: Surroundings, limit: Rect, mesh: Mesh): TileMesh {
  mesh.add(around.gather(tile));
  const outskirts = new Outskirts(tile, around, limit, mesh.edgeCount / 6);
  const disk = new Disk();
  // No later point changes a triangle whose circle is proven empty, so only the others are looked at again.
  let unproven: number[] = [];
  for (let seen = 0, isOpen = true; isOpen; seen = mesh.edgeCount) {
    mesh.add(outskirts.read());
    isOpen = false;
    const isUnproven = (triangle: number): boolean => {
      const { starts } = mesh;
      const edge = triangle + (!isFrameVertex(starts[triangle]) ? 0 : !isFrameVertex(starts[triangle + 1]) ? 1 : 2);
      if (disk.circumscribe(mesh, edge).isWithin(tile)) return false;
      if (!overlaps(mesh, triangle, tile)) return true;
      if (!outskirts.ask(disk)) return false;
      isOpen = true;
      return true;
    };
    unproven = unproven.filter(isUnproven);
    for (const triangle of mesh.reachingBeyond(tile, seen)) if (isUnproven(triangle)) unproven.push(triangle);
  }
  return { mesh, outskirts };
}

function overlaps({ xyz, starts, geometry }: Mesh, triangle: number, { west, south, east, north }: Rect): boolean {
  const a = starts[triangle];
  const b = starts[triangle + 1];
  const c = starts[triangle + 2];
  if (Math.max(xyz[a], xyz[b], xyz[c]) < west || Math.min(xyz[a], xyz[b], xyz[c]) > east) return false;
  if (Math.max(xyz[a + 1], xyz[b + 1], xyz[c + 1]) < south) return false;
  if (Math.min(xyz[a + 1], xyz[b + 1], xyz[c + 1]) > north) return false;
  for (let edge = triangle; edge < triangle + 3; edge++) {
    const from = starts[edge];
    const to = starts[nextEdge(edge)];
    const leftmostX = xyz[to + 1] > xyz[from + 1] ? west : east;
    const leftmostY = xyz[to] > xyz[from] ? north : south;
    if (geometry.turn(from, to, leftmostX, leftmostY) < 0) return false;
  }
  return true;
}
