import type { PointSet, Rect, Surroundings } from '../../neighbours/surroundings.ts';
import { Disk } from './disk.ts';
import { isFrameVertex, type Mesh } from './mesh.ts';
import { type TinSettings, tinReach } from './settings.ts';
import type { TileMesh } from './tile-mesh.ts';
import { TileSurface } from './tile-surface.ts';

type Places = Pick<PointSet, 'count' | 'x' | 'y'>;

/**
 * Returns a function that writes the height of the Delaunay surface of `around` under points in the tile. Off the
 * surface that is the height of the nearest point, or NaN if none is within half of `tinReach`. It may read again.
 */
export function groundUnder(
  tile: Rect,
  around: Surroundings,
  settings: TinSettings,
): (points: Places, out: Float64Array) => void {
  const reach = tinReach(settings) / 2;
  const surface = new TileSurface(tile, around, settings);
  const { mesh, outskirts } = surface.whole;
  const locate = locatorOf(mesh, tile);
  return (points, out) => {
    const { count, x, y } = points;
    let unproven: number[] = [];
    for (let i = 0; i < count; i++) {
      out[i] = surface.heightAt(locate(x[i], y[i]), x[i], y[i], i);
      if (Number.isNaN(out[i])) unproven.push(i);
    }
    surface.settle((i, height) => {
      out[i] = height;
    });
    unproven = unproven.filter((i) => Number.isNaN(out[i]));
    while (unproven.length > 0) {
      unproven = unproven.filter((i) => !takeNearest(surface.whole, locate(x[i], y[i]), points, i, reach, out));
      if (unproven.length > 0) mesh.add(outskirts.read());
    }
  };
}

const disk = new Disk();

/** Writes the height of the vertex nearest to point `i`, and tells whether no unread point can be nearer. */
function takeNearest(
  { mesh, outskirts }: TileMesh,
  triangle: number,
  { x, y }: Places,
  i: number,
  reach: number,
  out: Float64Array,
): boolean {
  const { xyz, starts } = mesh;
  const vertex = starts[mesh.nearest(x[i], y[i], triangle)];
  const dx = x[i] - xyz[vertex];
  const dy = y[i] - xyz[vertex + 1];
  const isNear = dx * dx + dy * dy <= reach * reach;
  out[i] = isNear && !isFrameVertex(vertex) ? xyz[vertex + 2] : Number.NaN;
  if (isNear) disk.set(xyz[vertex], xyz[vertex + 1], dx, dy);
  else disk.set(x[i] - reach, y[i], reach, 0);
  return !outskirts.ask(disk);
}

/** Finds triangles for positions in any order, by a grid that remembers a triangle in each cell to walk from. */
function locatorOf(mesh: Mesh, { west, south, east, north }: Rect): (x: number, y: number) => number {
  const side = Math.ceil(Math.sqrt(Math.max(mesh.edgeCount / 6, 4096)));
  const [perX, perY] = [side / (east - west), side / (north - south)];
  const cellOf = (x: number, y: number): number =>
    Math.min(((y - south) * perY) | 0, side - 1) * side + Math.min(((x - west) * perX) | 0, side - 1);
  const hints = new Int32Array(side * side).fill(-1);
  const { xyz, starts } = mesh;
  for (let triangle = 0; triangle < mesh.edgeCount; triangle += 3) {
    const x = xyz[starts[triangle + 2]];
    const y = xyz[starts[triangle + 2] + 1];
    if (x >= west && x < east && y >= south && y < north) hints[cellOf(x, y)] = triangle;
  }
  let latest = 0;
  return (x, y) => {
    const cell = cellOf(x, y);
    latest = hints[cell] = mesh.locate(x, y, hints[cell] < 0 ? latest : hints[cell]);
    return latest;
  };
}
