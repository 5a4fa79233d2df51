import { rmSync } from 'node:fs';
import { onFile, PointbinError } from '../../base/errors.ts';
import type { Raster } from '../../raster/raster.ts';
import { resample } from '../../raster/resample.ts';
import { readLayer } from '../../region/polygon/geojson-layer.ts';
import { findVector, MASK_FILE } from '../maps/maps.ts';
import { type MapReader, withMaps } from '../maps/read-maps.ts';
import { writeMap } from '../maps/write-maps.ts';
import { parseCategories } from '../mask/categories.ts';
import { maskOfPolygons, maskOfValues } from '../mask/make-mask.ts';
import { currentRegion, findCurrentRegion, isFile } from '../region/current-region.ts';
import { dataWindow } from '../region/data-window.ts';
import { requireRegionCrs } from '../region/region-crs.ts';
import { defineGrassCommand, type GrassCall, warnUnused } from '../syntax/command.ts';
import type { GrassOptions } from '../syntax/syntax.ts';

const FLAGS = { i: 'invert: let through the rest of the current region', r: 'remove the mask' } as const;

const OPTIONS = {
  raster: { description: "let through this raster's non-null cells" },
  maskcats: { description: 'only those with these values, as in "1 2 5 thru 9"', default: '*' },
  vector: { description: 'let through the cells of the current region whose centres are in these GeoJSON polygons' },
  layer: { description: "1, or the GeoJSON collection's name", default: '1' },
  cats: { description: 'only the features with these cat properties (or positions from 1), as in 1,3,7-9' },
  where: { description: 'only the features whose properties pass this SQL test, as in "area > 5 and use = \'park\'"' },
} as const satisfies GrassOptions;

type Call = GrassCall<typeof OPTIONS, keyof typeof FLAGS>;

async function rasterMask(name: string, maskcats: string, maps: MapReader): Promise<Raster> {
  const raster = await maps.raster(name);
  if (maskcats.trim() !== '*' && raster.bands[0].type !== 'int32') {
    throw new PointbinError('BAD_OPTION', `${name}: maskcats= needs a map of whole numbers (type CELL)`);
  }
  return maskOfValues(raster, parseCategories(maskcats, 'maskcats='));
}

async function vectorMask(name: string, { options, run }: Call): Promise<Raster> {
  const current = await currentRegion(options.region);
  const { region2d, crs } = current;
  const layer = await readLayer(findVector(name), run.warn);
  requireRegionCrs({ name, crs: layer.crs }, current, 'reproject the polygons');
  return maskOfPolygons({ ...layer, crs: crs ?? layer.crs }, options, region2d);
}

async function newMask(call: Call, maps: MapReader): Promise<Raster> {
  const { raster, maskcats, vector, region } = call.options;
  if ((raster === undefined) === (vector === undefined)) {
    throw new PointbinError('BAD_OPTION', 'give either raster= or vector=, or -r to remove the mask');
  }
  if (vector === undefined) warnUnused(call, ['layer', 'cats', 'where'], 'with raster=; maskcats= picks values');
  else warnUnused(call, ['maskcats'], 'with vector=; cats= picks features');
  const mask =
    vector === undefined ? await rasterMask(raster as string, maskcats, maps) : await vectorMask(vector, call);
  if (!call.flags.i) return mask;
  const current = await findCurrentRegion(region);
  if (raster)
    requireRegionCrs({ name: raster, crs: mask.crs }, current, `"g-region raster=${raster}" sets a region that fits`);
  return maskOfValues(resample(mask, current?.region2d ?? mask.region), Number.isNaN);
}

async function run(call: Call): Promise<void> {
  if (!call.flags.r) {
    await withMaps(call.run, async (maps) => {
      const mask = await newMask(call, maps);
      const isShut = !(await dataWindow(mask, call.run));
      await writeMap(call, MASK_FILE, mask);
      if (isShut) call.run.warn('the mask lets no cell through; check the selection, the region and the CRS');
    });
    return call.terminal.say(`Rasters are now read through ${MASK_FILE}; "r-mask -r" removes it.`);
  }
  if (!isFile(MASK_FILE)) throw new PointbinError('NOT_FOUND', `there is no mask (${MASK_FILE}) to remove`);
  onFile(MASK_FILE, () => rmSync(MASK_FILE));
  call.terminal.say('The mask is removed.');
}

export const command = defineGrassCommand({
  name: 'r-mask',
  description: `Makes or removes ${MASK_FILE}. While it exists, the cells of a raster that are outside it read as null.`,
  flags: FLAGS,
  options: OPTIONS,
  examples: ['r-mask raster=landuse maskcats="2 5 thru 7"', 'r-mask -i vector=lakes.geojson --overwrite', 'r-mask -r'],
  run,
});
