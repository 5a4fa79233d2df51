import { PointbinError } from '../../base/errors.ts';
import type { Crs } from '../../crs/crs.ts';
import { parseCrs } from '../../crs/parse.ts';
import { UNIT_REGION } from '../../region/file/grass-region.ts';
import { findVector } from '../maps/maps.ts';
import { type MapReader, withMaps } from '../maps/read-maps.ts';
import {
  defaultRegion,
  findCurrentRegion,
  saveRegion,
  setCurrentRegion,
  setDefaultRegion,
} from '../region/current-region.ts';
import { deriveRegion, type RegionRequest } from '../region/derive-region.ts';
import type { NamedRaster } from '../region/match-maps.ts';
import { type ReportOptions, reportRegion } from '../region/report/report.ts';
import type { Extent } from '../region/vector-extent.ts';
import { defineGrassCommand, type GrassCall } from '../syntax/command.ts';
import { between, choice, type GrassOptions, integer, names } from '../syntax/syntax.ts';

const FLAGS = {
  d: 'start from the default region',
  s: 'also save the result as the default region',
  p: 'print the region',
  l: 'print the corners in latitude and longitude, on the datum of the CRS',
  e: 'print the height and width',
  c: 'print the centre',
  t: 'print west/east/south/north, for GMT',
  w: 'print bbox=west,south,east,north, for WMS',
  m: 'print the cell size of a latitude-longitude region in metres',
  n: 'print the angle from true north to grid north at the centre, in degrees',
  '3': 'print the 3D settings too',
  b: 'print the bounding box in WGS84 latitude and longitude',
  g: 'print key=value lines, for a shell',
  f: 'with -g, print on one line',
  a: 'move the edges outward to multiples of the cell size, rather than fit the cell size to the edges',
  u: 'leave the current region as it is',
  o: 'update the current region even with save=, or when nothing changes',
} as const;

/** The options that make another region. */
const EDITS = {
  region: { description: 'start from this saved region or region file' },
  raster: { description: 'cover these rasters, with the cell size of the first', parse: names },
  raster_3d: { description: 'take everything from this volume' },
  vector: { description: 'cover these GeoJSON files or point clouds', parse: names },
  n: { description: 'north edge: 100, n+100, s+100, or in latitude-longitude 35:30:15N' },
  s: { description: 'south edge' },
  e: { description: 'east edge' },
  w: { description: 'west edge' },
  t: { description: 'top' },
  b: { description: 'bottom' },
  rows: { description: 'number of rows, which beats a cell size', parse: between(1, Infinity, integer) },
  cols: { description: 'number of columns', parse: between(1, Infinity, integer) },
  res: { description: '2D cell size: 10, or in latitude-longitude 0:00:30' },
  res3: { description: '3D cell size on all three axes' },
  nsres: { description: '2D cell height' },
  ewres: { description: '2D cell width' },
  nsres3: { description: '3D cell size from north to south' },
  ewres3: { description: '3D cell size from east to west' },
  tbres: { description: 'thickness of a level' },
  zoom: { description: 'shrink to the non-null cells of this raster' },
  align: { description: "take this raster's cell size, and move the edges outward to its grid lines" },
  grow: { description: 'add this many cells on every side; negative takes them away', parse: integer },
  crs: { description: 'the CRS of the coordinates: an EPSG code, WKT, a PROJ string, a file, or none', added: true },
} as const satisfies GrassOptions;

const OPTIONS = {
  ...EDITS,
  save: { description: 'save the result under this name, and leave the current region as it is' },
  format: { description: 'how to print', parse: choice(['plain', 'shell', 'json']), added: true },
} as const satisfies GrassOptions;

type Call = GrassCall<typeof OPTIONS, `${keyof typeof FLAGS}`>;

/** Undefined if nothing is to be printed. */
function reportOptions({ flags, options }: Call): ReportOptions | undefined {
  const { l: corners, e: extent, c: centre, t: gmt, w: wms, n: convergence, b: wgs84Box } = flags;
  const details = { corners, extent, centre, gmt, wms, convergence, wgs84Box };
  const isChosen = flags.p || flags[3] || Object.values(details).includes(true);
  if (!(isChosen || flags.g || flags.m || options.format)) return undefined;
  const format = options.format ?? (flags.g || !isChosen ? 'shell' : 'plain');
  const grid = flags.p || flags[3] || !isChosen;
  return { ...details, format, grid, with3d: flags[3], inMetres: flags.m, flat: flags.f };
}

function crsOption(text: string | undefined): Crs | null | undefined {
  if (text === undefined) return undefined;
  return /^(none|xy)$/i.test(text) ? null : parseCrs(text);
}

async function requestOf({ options, flags, run }: Call, maps: MapReader): Promise<RegionRequest> {
  const raster = async (name: string): Promise<NamedRaster> => ({ name, raster: await maps.grid(name, false) });
  const volume = async (name: string): Promise<NamedRaster> => ({ name, raster: await maps.grid(name, true) });
  const ifGiven = <T>(name: string | undefined, open: (name: string) => T): T | undefined =>
    name === undefined ? undefined : open(name);
  const [rasters, extents]: [NamedRaster[], Extent[]] = [[], []];
  for (const name of options.raster ?? []) rasters.push(await raster(name));
  for (const name of options.vector ?? []) {
    extents.push(await (await import('../region/vector-extent.ts')).vectorExtent(findVector(name), run));
  }
  return {
    ...options,
    snap: flags.a,
    crs: crsOption(options.crs),
    rasters: options.raster && rasters,
    volume: await ifGiven(options.raster_3d, volume),
    extents: options.vector && extents,
    zoom: await ifGiven(options.zoom, async (name) => ({ name, raster: await maps.raster(name) })),
    mask: await ifGiven(options.zoom, () => maps.mask()),
    align: await ifGiven(options.align, raster),
  };
}

async function run(call: Call): Promise<void> {
  const { options, flags } = call;
  const report = reportOptions(call);
  const changes = flags.d || Object.keys(EDITS).some((key) => options[key as keyof typeof EDITS] !== undefined);
  const hasOtherEffect = report !== undefined || flags.s || options.save !== undefined;
  if (flags.u && flags.o) throw new PointbinError('BAD_OPTION', '-u and -o contradict each other; give one');
  if (!hasOtherEffect && (flags.u || !(changes || flags.a))) {
    throw new PointbinError('BAD_OPTION', 'there is nothing to do; -p prints the region, and --help lists the options');
  }

  const start = flags.d && !options.region ? await defaultRegion() : await findCurrentRegion(options.region);
  const region = await withMaps(call.run, async (maps) =>
    deriveRegion(start ?? UNIT_REGION, await requestOf(call, maps), call.run),
  );
  const text = report && (await reportRegion(region, report, call.run.warn));
  if (options.save !== undefined) await saveRegion(options.save, region, call);
  if (flags.o || (changes && !flags.u && options.save === undefined)) await setCurrentRegion(region, call.run.warn);
  if (flags.s) await setDefaultRegion(region);
  if (text) await call.terminal.print(text);
}

export const command = defineGrassCommand({
  name: 'g-region',
  description: 'Sets and prints the current region: the grid that the GRASS-named commands work in, kept in WIND.',
  flags: FLAGS,
  options: OPTIONS,
  examples: [
    'g-region n=100 s=0 e=200 w=0 res=10 -p',
    'g-region vector=points.laz res=2 -a',
    'g-region raster=dem grow=5 save=wide',
    'g-region crs=EPSG:4326 n=10N s=0 w=170E e=170W res=0:30',
    'eval $(g-region -g)',
  ],
  run,
});
