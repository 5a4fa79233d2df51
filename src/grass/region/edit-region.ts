// The steps of g.region that need no map. Each changes a draft in place.
import { PointbinError, type Warn } from '../../base/errors.ts';
import { parseCoordinate, parseDecimal } from '../../region/file/coordinates.ts';
import type { RegionDraft } from '../../region/file/grass-region.ts';
import { nominalSize, snapDown, snapUp } from './snap.ts';

const AXES = [
  { high: 'n', low: 's', size: 'nsres', measure: 'northing' },
  { high: 'e', low: 'w', size: 'ewres', measure: 'easting' },
  { high: 't', low: 'b', size: 'tbres', measure: undefined },
] as const;

type Axis = (typeof AXES)[number];
type Edge = Axis['high' | 'low'];
type Size = 'res' | 'res3' | 'nsres' | 'ewres' | 'nsres3' | 'ewres3' | 'tbres';

/** Edges and cell sizes as they are typed: "100", "n+100", "35:30N", "0:00:30". */
export interface RegionEdits extends Readonly<Partial<Record<Edge | Size, string>>> {
  /** Move edges outward to multiples of the cell size, rather than fit the cell size to the edges. */
  readonly snap?: boolean;
}

/** The sizes of a draft that each option sets, in the order in which the options apply. */
const SIZES: Readonly<Record<Size, readonly Exclude<Size, 'res' | 'res3'>[]>> = {
  res: ['nsres', 'ewres'],
  res3: ['nsres3', 'ewres3', 'tbres'],
  nsres: ['nsres'],
  ewres: ['ewres'],
  nsres3: ['nsres3'],
  ewres3: ['ewres3'],
  tbres: ['tbres'],
};

function refuse(key: string, text: string, wanted: string): never {
  throw new PointbinError('BAD_OPTION', `${key}= takes ${wanted}, not "${text}"`);
}

function edgeValue(draft: RegionDraft, axis: Axis, edge: Edge, text: string, latLon: boolean): number {
  const isAngle = latLon && axis.measure !== undefined;
  const [, from, sign, distance] = text.match(`^([${axis.high}${axis.low}])([-+])([^-].*)`) ?? [];
  const value = from
    ? draft[from as Edge] + Number(`${sign}1`) * parseCoordinate(distance, 'length', isAngle)
    : parseCoordinate(text, axis.measure ?? 'length', isAngle);
  if (!Number.isNaN(value)) return value;
  const degrees = isAngle ? `, degrees such as 35:30:15${axis.high.toUpperCase()}` : '';
  const hint = !latLon && text.includes(':') ? ' (degrees:minutes need a geographic crs=)' : '';
  return refuse(edge, text, `a number${degrees} or an offset such as ${edge}+100${hint}`);
}

/** Whether the edits give a new 2D cell size along an axis. */
export function resizes(edits: RegionEdits, size: Axis['size']): boolean {
  return edits[size] !== undefined || (size !== 'tbres' && edits.res !== undefined);
}

/** A later edge sees the earlier ones' new values. */
export function setEdges(draft: RegionDraft, edits: RegionEdits, latLon: boolean): void {
  for (const axis of AXES) {
    const [low, high] = [draft[axis.low], draft[axis.high]];
    const size = nominalSize(low, high, Math.round((high - low) / draft[axis.size]));
    // GRASS snaps to the old size even when a new one follows, which widens the region for nothing.
    const snaps = edits.snap && axis.measure !== undefined && !resizes(edits, axis.size);
    for (const edge of [axis.high, axis.low]) {
      const text = edits[edge];
      if (text === undefined) continue;
      const value = edgeValue(draft, axis, edge, text.trim(), latLon);
      draft[edge] = snaps ? (edge === axis.high ? snapUp : snapDown)(value, size) : value;
    }
  }
}

export function setCellSizes(draft: RegionDraft, edits: RegionEdits, latLon: boolean): void {
  for (const key of Object.keys(SIZES) as Size[]) {
    const text = edits[key]?.trim();
    if (text === undefined) continue;
    const size = key === 'tbres' ? parseDecimal(text) : parseCoordinate(text, 'length', latLon);
    if (!(size > 0)) refuse(key, text, latLon ? 'a size above 0, such as 0.5 or 0:00:30' : 'a number above 0');
    for (const target of SIZES[key]) draft[target] = size;
    if (!edits.snap || key === 'res3') continue;
    for (const { high, low } of AXES.filter((axis) => SIZES[key].includes(axis.size))) {
      [draft[high], draft[low]] = [snapUp(draft[high], size), snapDown(draft[low], size)];
    }
  }
}

/** Moves all six faces outward by a number of cells, or inward if it is negative. */
export function growDraft(draft: RegionDraft, cells: number, latLon: boolean, warn: Warn): void {
  for (const axis of AXES) {
    const distance = cells * draft[axis.size];
    const [low, high] = [draft[axis.low] - distance, draft[axis.high] + distance];
    const skipped = `grow=${cells} leaves ${axis.high} and ${axis.low} as they are`;
    if (high <= low) warn(`${skipped}, as nothing would be left between them`);
    else if (latLon && axis.high === 'n' && cells > 0 && Math.max(high, -low) > 90) {
      [draft.s, draft.n] = [Math.max(low, Math.min(draft.s, -90)), Math.min(high, Math.max(draft.n, 90))];
      warn(`grow=${cells} stops at the pole`);
    } else [draft[axis.low], draft[axis.high]] = [low, high];
  }
}
