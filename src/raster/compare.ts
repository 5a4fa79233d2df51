// How two rasters or volumes differ.
import { badOption } from '../base/errors.ts';
import { formatNumber } from '../base/format.ts';
import type { Run } from '../base/run.ts';
import { describeCrs, sameCrs } from '../crs/resolve.ts';
import { type Region, roundingSlack } from '../region/region.ts';
import { bandIndex } from './band-choice.ts';
import type { Raster } from './raster.ts';
import { type ScannedTile, scanBands } from './scan.ts';

export interface RasterComparing {
  /** Values no further apart than this are equal. Default: 0. */
  readonly tolerance?: number;
  /** Bands by name or number. Default: all, paired by name if both have the same names, and else in order. */
  readonly fields?: readonly string[];
  /** Default: both. The cells' comparison still needs one grid. */
  readonly only?: 'header' | 'data';
  /** How many places to give for a band. Default: 5. */
  readonly places?: number;
}

export interface DifferingCell {
  readonly level: number;
  readonly row: number;
  readonly col: number;
  /** Of its centre. */
  readonly x: number;
  readonly y: number;
  readonly a: number | null;
  readonly b: number | null;
}

export interface BandComparison {
  readonly name: string;
  /** The cells that differ, with those that are null in only one. */
  readonly differing: number;
  readonly nullInOne: number;
  /** The greatest distance between two values, whatever the tolerance. */
  readonly largest: number;
  /** In reading order. */
  readonly first: readonly DifferingCell[];
}

export interface RasterComparison {
  readonly same: boolean;
  /** The parts of the headers that differ. What made a file, and when, is not among them. */
  readonly header: readonly { readonly field: string; readonly a: string; readonly b: string }[];
  /** Empty where the grids differ. */
  readonly bands: readonly BandComparison[];
}

type Fact = readonly [field: string, a: unknown, b: unknown];

const EDGES = [
  ['west', 'east'],
  ['south', 'north'],
  ['bottom', 'top'],
] as const;
/** Text formats round the edges. A shift by this share of a cell is none. */
const NEGLIGIBLE_SHIFT = 1e-6;

function gridFacts(a: Raster, b: Raster): Fact[] {
  const sizes = [a.region.xresolution, a.region.yresolution, a.region.zresolution];
  const edges = EDGES.slice(0, a.isVolume && b.isVolume ? 3 : 2).flatMap((keys, axis) =>
    keys.flatMap((key): Fact[] => {
      const [one, other] = [a.region[key], b.region[key]];
      const slack = Math.max(NEGLIGIBLE_SHIFT * sizes[axis], roundingSlack(one, other));
      return Math.abs(one - other) <= slack ? [] : [[key, one, other]];
    }),
  );
  return [...edges, ...(['cols', 'rows', 'levels'] as const).map((key): Fact => [key, a.region[key], b.region[key]])];
}

function headerFacts(a: Raster, b: Raster, pairs: readonly (readonly number[])[]): Fact[] {
  const isSameCrs = a.crs && b.crs ? sameCrs(a.crs, b.crs) : a.crs === b.crs;
  const ofBands = pairs.flatMap(([one, other]) =>
    (['name', 'type', 'unit', 'labels', 'colors'] as const).map(
      (key): Fact => [`${key} of band ${one + 1}`, a.bands[one][key], b.bands[other][key]],
    ),
  );
  return [
    ['kind', ...[a, b].map(({ isVolume }) => (isVolume ? 'volume' : 'raster'))] as unknown as Fact,
    ...(isSameCrs ? [] : [['crs', describeCrs(a.crs), describeCrs(b.crs)] as const]),
    ['title', a.metadata.title, b.metadata.title],
    ...ofBands,
  ];
}

function differing(facts: readonly Fact[]): RasterComparison['header'] {
  const text = (value: unknown): string => (typeof value === 'object' ? JSON.stringify(value) : `${value ?? 'none'}`);
  return facts
    .map(([field, a, b]) => ({ field, a: text(a), b: text(b) }))
    .filter(({ field, a, b }) => a !== b || field === 'crs');
}

function bandPairs(a: Raster, b: Raster, names: readonly string[], fields?: readonly string[]): number[][] {
  if (fields) return fields.map((field) => [bandIndex(a, field, names[0]), bandIndex(b, field, names[1])]);
  const byName = a.bands.map(({ name }) => b.bands.findIndex((band) => band.name === name));
  const areSameNames = !byName.includes(-1) && new Set(byName).size === byName.length;
  return byName.map((other, one) => [one, areSameNames ? other : one]).filter(([, other]) => other < b.bands.length);
}

function cellAt(region: Region, { level, window, cells, weight }: ScannedTile, at: number): DifferingCell {
  const [row, col] = [window.row + Math.floor(at / window.cols), window.col + (at % window.cols)];
  const [a, b] = cells
    .map((values) => values[weight > 1 ? 0 : at])
    .map((value) => (Number.isNaN(value) ? null : value));
  const [x, y] = [region.west + (col + 0.5) * region.xresolution, region.north - (row + 0.5) * region.yresolution];
  return { level, row, col, x: Number(formatNumber(x)), y: Number(formatNumber(y)), a, b };
}

async function compareBand(
  a: Raster,
  b: Raster,
  pair: number[],
  options: RasterComparing,
  run: Run,
): Promise<BandComparison> {
  const { tolerance = 0, places = 5 } = options;
  const first: DifferingCell[] = [];
  let [count, nullInOne, largest] = [0, 0, 0];
  for await (const tile of scanBands(
    [
      [a, pair[0]],
      [b, pair[1]],
    ],
    run,
    'comparing',
  )) {
    const {
      cells: [ones, others],
      weight,
    } = tile;
    const found: number[] = [];
    for (let i = 0; i < ones.length; i++) {
      if (ones[i] === others[i]) continue;
      const distance = Math.abs(ones[i] - others[i]);
      if (distance > largest) largest = distance;
      if (distance <= tolerance || (Number.isNaN(ones[i]) && Number.isNaN(others[i]))) continue;
      count += weight;
      if (Number.isNaN(distance)) nullInOne += weight;
      for (let at = i; at < i + weight && found.length < places; at++) found.push(at);
    }
    first.push(...found.map((at) => cellAt(a.region, tile, at)));
    first.sort((p, q) => p.level - q.level || p.row - q.row || p.col - q.col).splice(places);
  }
  return { name: a.bands[pair[0]].name, differing: count, nullInOne, largest, first };
}

/** `names` are what to call the two in a message. Two nulls are equal. */
export async function compareRasters(
  [a, b]: readonly [Raster, Raster],
  names: readonly [string, string],
  options: RasterComparing,
  run: Run,
): Promise<RasterComparison> {
  const { fields, only, tolerance = 0 } = options;
  if (!(tolerance >= 0)) throw badOption(`\`tolerance\` must be at least 0, not ${tolerance}`);
  const pairs = bandPairs(a, b, names, fields);
  const grid = differing(gridFacts(a, b));
  const counts: Fact[] = fields ? [] : [['bands', a.bands.length, b.bands.length]];
  const header = [...grid, ...differing([...counts, ...(only === 'data' ? [] : headerFacts(a, b, pairs))])];
  const bands: BandComparison[] = [];
  if (only !== 'header' && grid.length === 0)
    for (const pair of pairs) bands.push(await compareBand(a, b, pair, options, run));
  return { same: header.length === 0 && bands.every((band) => band.differing === 0), header, bands };
}
