// Which tiles of an index a job stays away from. Nothing is asked of their servers unless a later stage wants them.

import { isBrokenInput, resolveLocation } from '../../base/bytes/location.ts';
import { PointbinError } from '../../base/errors.ts';
import type { Crs } from '../../crs/crs.ts';
import { isPlaced } from '../../crs/resolve.ts';
import { type Box, flatBox, overlaps, unionOf } from '../../region/box.ts';
import { loadPolygon } from '../../region/polygon/load.ts';
import type { PolygonOptions } from '../../region/polygon/options.ts';
import { touchesPolygon } from '../../region/polygon/polygon.ts';
import { CloudCrs, type CrsOptions, isUtm } from '../cloud-crs.ts';
import { standardName } from '../dimensions.ts';
import type { SourceContext } from '../source.ts';
import { planTransform, type Transform } from '../transform.ts';
import type { Distant, Footprint, InputEntry } from './entry.ts';
import { openEntry } from './survey.ts';

/** The options of a job that say where it looks. */
export interface FocusOptions extends PolygonOptions {
  readonly bounds?: readonly number[];
  readonly like?: unknown;
  readonly region?: unknown;
  readonly translate?: unknown;
  readonly rotate?: unknown;
  readonly transform?: unknown;
  readonly set?: unknown;
  readonly every?: unknown;
  readonly count?: unknown;
}

type Edges = [west: number, south: number, east: number, north: number];

const quiet = (): void => undefined;

export async function distantTiles(
  entries: readonly InputEntry[],
  options: FocusOptions & CrsOptions,
  context: SourceContext,
): Promise<Map<InputEntry, Distant>> {
  // The zone depends on all tiles.
  if (isUtm(options.crs)) return new Map();
  const hasArea = !(await movesPoints(options)) && (options.polygon ?? options.bounds) !== undefined;
  const listed = entries.filter(({ indexed, footprint }) => footprint ?? (hasArea && indexed));
  if (listed.length === 0 || !(hasArea || options.like || options.region)) return new Map();
  try {
    const unnamed = options.inputCrs === undefined && listed.find(({ footprint }) => footprint && !footprint.tileCrs);
    const usual = unnamed ? await headerCrs(unnamed, context) : null;
    const tiles = await placed(listed, options, usual);
    const polygon = hasArea ? await loadPolygon(options, tiles, { ...context, warn: quiet }) : undefined;
    const window = hasArea && Array.isArray(options.bounds) ? flatBox(...(options.bounds as Edges)) : undefined;
    // A sample goes by the places of points in the whole input.
    const isSampled = (options.every ?? options.count) !== undefined;
    const distant = listed.flatMap((entry, at) => {
      const { bounds, crs, inCloud } = tiles.each[at];
      const missesPolygon = polygon !== undefined && !touchesPolygon(polygon, inCloud);
      const isOutside = missesPolygon || (window !== undefined && !overlaps(inCloud, window));
      const isLeftOut = missesPolygon && !isSampled && isRemote(entry);
      return isOutside || (!hasArea && at > 0) ? [[entry, { bounds, crs, isOutside, isLeftOut }] as const] : [];
    });
    // One tile at least is opened, for what only a header says.
    return new Map(distant.length === entries.length ? distant.slice(1) : distant);
  } catch (error) {
    // Opening every tile says better what is wrong, and passes over it if that is allowed.
    const isPassable = isBrokenInput(error) && context.options.ignoreBroken;
    if (isPassable || (error instanceof PointbinError && error.code === 'CRS')) return new Map();
    throw error;
  }
}

/** Whether a point may end up far from its tile. */
async function movesPoints({ translate, rotate, transform, set }: FocusOptions): Promise<boolean> {
  if ((translate ?? rotate ?? transform) !== undefined) return true;
  if (!Array.isArray(set)) return false;
  const assignments = (await import('../../base/expression/assignment.ts')).parseAssignments(set);
  return assignments.some(({ name }) => ['x', 'y'].includes(standardName(name) ?? name));
}

function isRemote({ input }: InputEntry): boolean {
  return (typeof input === 'string' || input instanceof URL) && resolveLocation(input) instanceof URL;
}

async function headerCrs(entry: InputEntry, context: SourceContext): Promise<Crs | null> {
  const source = await openEntry(entry, context);
  await source.close();
  return source.header.crs;
}

interface Placed {
  readonly each: readonly { bounds: Box; crs: Crs | null; inCloud: Box }[];
  readonly crs: Crs | null;
  readonly bounds: Box;
}

async function placed(entries: readonly InputEntry[], options: CrsOptions, usual: Crs | null): Promise<Placed> {
  const system = new CloudCrs(options, quiet);
  const override = new CloudCrs({ inputCrs: options.inputCrs }, quiet);
  if (options.inputCrs !== undefined) await override.admit('', null);
  const moves = new Map<string, Transform | undefined>();
  const ownBox = async ({ box, crs: from }: Footprint, to: Crs | null): Promise<Box> => {
    if (!isPlaced(from) || !isPlaced(to)) return box;
    const key = JSON.stringify([from, to]);
    if (!moves.has(key)) moves.set(key, await planTransform(from as Crs, to as Crs, quiet));
    return (await moves.get(key)?.toCloud(box)) ?? box;
  };
  const each = [];
  for (const { name, indexed, footprint } of entries) {
    const crs = indexed ? indexed.crs : (footprint?.tileCrs ?? usual);
    const bounds = indexed ? indexed.bounds : await ownBox(footprint as Footprint, override.crs ?? crs);
    const transform = await system.admit(name, crs);
    each.push({ bounds, crs, inCloud: transform ? await transform.toCloud(bounds) : bounds });
  }
  return { each, crs: system.crs, bounds: each.map(({ inCloud }) => inCloud).reduce(unionOf) };
}
