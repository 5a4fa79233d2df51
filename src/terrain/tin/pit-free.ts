// The canopy model of Khosravipour and others (2014): the highest of several surfaces. One is that of all first
// returns. Each other has only those above a level, and only small triangles, which bridge pits but not gaps.

import { PointList } from '../../neighbours/search/point-list.ts';
import { FIRST_RETURN, grown, type PointSet, type Rect, type Surroundings } from '../../neighbours/surroundings.ts';
import { highestInCells } from './highest.ts';
import { emptyMesh } from './mesh.ts';
import { raiseToMesh, WIDEST_CIRCLE } from './raise.ts';
import type { TinSettings } from './settings.ts';
import { tinAtCentres } from './tin.ts';

/** In metres: the lowest level, and the step of which the others are multiples. */
const LOWEST_LEVEL = 2;
const LEVEL_STEP = 5;
/** The longest edge above a level: in cells, but within these metres. */
const EDGE_IN_CELLS = 3;
const [LEAST_EDGE, MOST_EDGE] = [1, 3];
/** Of points closer than about this share of the longest edge, the highest stands for all above the levels. */
const GRAIN = 1 / 12;

export interface PitFreeSettings extends TinSettings {
  /** The side of a cell. */
  readonly resolution: number;
  /** Of z, if that differs from x and y. */
  readonly metresPerZUnit?: number;
}

/** Writes the heights at `xs` by `ys`, which lie in the tile and rise or fall. It reaches as far as `tinReach`. */
export function pitFreeAtCentres(
  tile: Rect,
  around: Surroundings,
  settings: PitFreeSettings,
  xs: Float64Array,
  ys: Float64Array,
  out: Float64Array,
): void {
  if (xs.length === 0 || ys.length === 0) return;
  // Upside down, the highest of points at one x and y counts.
  tinAtCentres(tile, firstReturnsUpsideDown(around), settings, xs, ys, out);
  for (let cell = 0; cell < xs.length * ys.length; cell++) out[cell] = 0 - out[cell];

  const { maxEdge, resolution, metresPerUnit = 1, metresPerZUnit = metresPerUnit } = settings;
  const metres = Math.min(Math.max(EDGE_IN_CELLS * resolution * metresPerUnit, LEAST_EDGE), MOST_EDGE);
  const edge = Math.min(metres / metresPerUnit, maxEdge);
  const region = grown(tile, (WIDEST_CIRCLE + 2 * GRAIN) * edge);
  const crowns = highestInCells(around, region, GRAIN * edge, LOWEST_LEVEL / metresPerZUnit);
  const mesh = emptyMesh('tile');
  for (const layer of layersOf(crowns, LEVEL_STEP / metresPerZUnit)) {
    const firstNew = mesh.vertexEnd;
    mesh.add(layer);
    raiseToMesh(mesh, firstNew, edge, xs, ys, out);
  }
}

function firstReturnsUpsideDown(around: Surroundings): Surroundings {
  const pick = ({ count, x, y, z, returns }: PointSet): PointSet => {
    const list = new PointList(count);
    for (let i = 0; i < count; i++) if (returns[i] & FIRST_RETURN) list.push(x[i], y[i], -z[i]);
    return { count: list.count, x: list.x, y: list.y, z: list.z, returns: new Uint8Array(count).fill(FIRST_RETURN) };
  };
  return {
    bounds: around.bounds,
    gather: (rect) => pick(around.gather(rect)),
    scan: (rect, visit) => around.scan(rect, (piece) => visit(pick(piece))),
  };
}

/** The points between each two levels, from the top. */
function layersOf({ count, x, y, z }: PointList, step: number): PointList[] {
  const layers = new Map<number, PointList>();
  for (let i = 0; i < count; i++) {
    const level = Math.floor(z[i] / step);
    if (!layers.has(level)) layers.set(level, new PointList());
    layers.get(level)?.push(x[i], y[i], z[i]);
  }
  return [...layers].sort(([a], [b]) => b - a).map(([, layer]) => layer);
}
