// What r-in-pdal and r-in-lidar share: the choice of the grid, and the binning.
import { PointbinError } from '../../base/errors.ts';
import type { Binned } from '../../binning/bin-cloud.ts';
import type { BandPlan } from '../../binning/methods.ts';
import { Surveyor } from '../../jobs/bin/surveyor.ts';
import type { CloudOptions } from '../../points/cloud.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import type { Selection } from '../../points/select/selection.ts';
import { parseCoordinate } from '../../region/file/coordinates.ts';
import {
  adjustRegion,
  draftOf,
  type GrassProjection,
  type GrassRegion,
  isLatLon,
  UNIT_REGION,
} from '../../region/file/grass-region.ts';
import { projectionOf } from '../../region/file/projection.ts';
import { Region } from '../../region/region.ts';
import { checkMaps } from '../maps/write-maps.ts';
import { currentRegion, findCurrentRegion, setCurrentRegion } from '../region/current-region.ts';
import type { GrassCall } from '../syntax/command.ts';
import { cellType, type GrassOptions, range } from '../syntax/syntax.ts';
import { binForMaps, METHOD_PARAMETERS, writeBinned } from './bin-maps.ts';
import { type INPUT_OPTION, LIDAR_FLAGS, LIDAR_OPTIONS, lidarSelection, withLidar } from './lidar-input.ts';
import { aroundPoints, atResolution } from './output-grid.ts';

export const RASTER_FLAGS = {
  ...LIDAR_FLAGS,
  e: "cover the points, not the current region's extent",
  n: 'make the grid of -e or resolution= the current region',
} as const;

export const RASTER_OPTIONS = {
  ...LIDAR_OPTIONS,
  type: {
    description: 'the type of the cells, where the method and the dimension leave a choice',
    parse: cellType,
    default: 'FCELL',
  },
  zrange: { description: 'keep z in MIN,MAX, after zscale and base_raster', parse: range },
  resolution: {
    description: 'the cell size, in latitude-longitude also 0:00:30; the edges move outward to multiples of it',
  },
  ...METHOD_PARAMETERS,
} as const satisfies GrassOptions;

type Call = GrassCall<typeof RASTER_OPTIONS & { input: typeof INPUT_OPTION }, keyof typeof RASTER_FLAGS>;

export interface RasterImport {
  readonly maps: readonly string[];
  readonly bands: readonly BandPlan[];
  reading(region: GrassRegion | undefined): CloudOptions;
  /** What the command adds to the selection that both have. */
  select(region: GrassRegion | undefined): Selection;
}

/** Under -e. Bins by the headers' extent, and again if the points prove to need another grid. */
async function binCovering(
  cloud: Cloud,
  lattice: Region,
  bin: (region: Region) => Promise<Binned>,
  call: Call,
): Promise<Binned> {
  const surveyor = new Surveyor(cloud, call.run);
  const fit = ({ bounds }: { bounds: Binned['extent'] }): Region => aroundPoints(bounds, lattice);
  const claimed = await surveyor.surveyFor(fit);
  const region = fit(claimed);
  const binned = await bin(region);
  if (surveyor.isMeasured) return binned;
  const wanted = binned.points.read === cloud.count ? fit({ bounds: binned.extent }) : region;
  if (JSON.stringify(wanted) === JSON.stringify(region)) return binned;
  await binned.raster.close();
  surveyor.warnOfHeader(claimed);
  return bin(wanted);
}

function withGrid(region: GrassRegion, grid: Region): GrassRegion {
  const { n, s, e, w, nsres, ewres } = draftOf({ region2d: grid, region3d: grid });
  return adjustRegion({ ...draftOf(region), n, s, e, w, nsres, ewres }, region);
}

function cellSize(text: string | undefined, projection: GrassProjection): number | undefined {
  if (text === undefined) return undefined;
  const size = parseCoordinate(text.trim(), 'length', isLatLon(projection));
  if (size > 0) return size;
  const degrees = isLatLon(projection) ? ', or degrees such as 0:00:30' : '';
  throw new PointbinError('BAD_OPTION', `resolution= takes a number above 0${degrees}, not "${text}"`);
}

export async function importRaster(call: Call, { maps, bands, reading, select }: RasterImport): Promise<void> {
  const { options, flags, run } = call;
  await checkMaps(call, maps, false);
  const current = await (flags.e && options.resolution ? findCurrentRegion : currentRegion)(options.region);
  await withLidar(call, current, { ...reading(current), reread: flags.e }, async (cloud) => {
    await checkMaps(call, maps, false, cloud.paths);
    const size = cellSize(options.resolution, current?.proj ? current : projectionOf(cloud.crs));
    const selection = { ...(await lidarSelection(call, cloud, current)), zrange: options.zrange, ...select(current) };
    const bin = (region: Region): Promise<Binned> =>
      binForMaps(call, cloud, { region, isVolume: false, edges: 'grass', bands, selection, measures: flags.e });
    const grid = (current as GrassRegion | undefined)?.region2d as Region;
    const lattice = size ? new Region({ west: 0, south: 0, east: size, north: size, resolution: size }) : grid;
    const binned = await (flags.e
      ? binCovering(cloud, lattice, bin, call)
      : bin(size ? atResolution(grid, size) : grid));
    await writeBinned(call, cloud, binned, maps, current?.crs ?? null);
    if (!flags.n) return;
    if (flags.e || size)
      await setCurrentRegion(
        withGrid(current ?? { ...UNIT_REGION, ...projectionOf(cloud.crs) }, binned.raster.region),
        run.warn,
      );
    else run.warn('-n does nothing without -e or resolution=');
  });
}
