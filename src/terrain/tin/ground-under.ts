import type { Coordinates } from '../../neighbours/search/point-list.ts';
import type { Rect, Surroundings } from '../../neighbours/surroundings.ts';
import { Disk } from './disk.ts';
import { isFrameVertex } from './mesh.ts';
import { nearestEdge } from './nearby.ts';
import { type TinSettings, tinReach } from './settings.ts';
import type { TileMesh } from './tile-mesh.ts';
import { TileSurface } from './tile-surface.ts';

/**
 * Returns a function that writes the height of the Delaunay surface of `around` under points in the tile. Off the
 * surface that is the height of the nearest point, or NaN if none is within half of `tinReach`. It may read again.
 */
export function groundUnder(
  tile: Rect,
  around: Surroundings,
  settings: TinSettings,
): (points: Coordinates, out: Float64Array) => void {
  const surface = new TileSurface(tile, around, settings);
  return (points, out) => {
    const missed = surface.whole.mesh.heightsAt(points, settings.maxEdge, out);
    for (const i of missed) surface.reconsider(points.x[i], points.y[i], i);
    surface.settle(out);
    const offSurface = missed.filter((i) => Number.isNaN(out[i]));
    takeNearest(surface.whole, points, offSurface, tinReach(settings) / 2, out);
  };
}

/** Reads on until no unread point can be nearer than the nearest vertex. */
function takeNearest(
  { mesh, outskirts }: TileMesh,
  { x, y }: Coordinates,
  indexes: Int32Array,
  reach: number,
  out: Float64Array,
): void {
  const disk = new Disk();
  let triangle = 0;
  const isUnproven = (i: number): boolean => {
    const { xyz, starts } = mesh;
    triangle = mesh.geometry.locate(x[i], y[i], triangle);
    const vertex = starts[nearestEdge(mesh, x[i], y[i], triangle)];
    const dx = x[i] - xyz[vertex];
    const dy = y[i] - xyz[vertex + 1];
    const isNear = dx * dx + dy * dy <= reach * reach;
    out[i] = isNear && !isFrameVertex(vertex) ? xyz[vertex + 2] : Number.NaN;
    if (isNear) disk.set(xyz[vertex], xyz[vertex + 1], dx, dy);
    else disk.set(x[i] - reach, y[i], reach, 0);
    return outskirts.ask(disk);
  };
  for (let open = indexes.filter(isUnproven); open.length > 0; open = open.filter(isUnproven)) {
    mesh.add(outskirts.read());
  }
}
