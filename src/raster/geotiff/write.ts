// Written by hand: geotiff.js's writer has no tiles, no compression and no BigTIFF.
import type { OutputFile } from '../../base/output-file.ts';
import type { Run } from '../../base/run.ts';
import type { Window } from '../../region/region.ts';
import type { CellType, Raster } from '../raster.ts';
import { readWindows, tiles } from '../windows.ts';
import { directoriesSize, encodeDirectories, encodeHeader, even, type Fields } from './encode-directory.ts';
import { imageFields, metadataFields, placeFields } from './fields.ts';
import { storeTiles, type TileLayout } from './store-tiles.ts';
import { BIG, CLASSIC, type Flavour, LARGEST_CLASSIC_FILE } from './tags.ts';
import type { Plane } from './tile-walk.ts';
import { planTiling, withOverviews } from './tiling.ts';

export interface GeoTiffOptions {
  /** Lay the file out as a Cloud Optimized GeoTIFF, with overviews. */
  cog?: boolean;
  /** Cells as they are, without compression; and about this size of tile. */
  storage?: { readonly isPlain: boolean; readonly tile?: { readonly rows: number; readonly cols: number } };
}

/** float32 holds every whole number up to this. */
const LARGEST_EXACT_FLOAT32 = 2 ** 24;

/** Writes a raster or a volume, tile by tile. The bytes depend on the raster alone, not on the threads. */
export async function writeGeoTiff(raster: Raster, file: OutputFile, options: GeoTiffOptions, run: Run): Promise<void> {
  const { region, bands } = raster;
  const tiling = planTiling(file.path, region, bands.length * region.levels, options.storage?.tile);
  const planes = bands.flatMap((_, band) => Array.from({ length: region.levels }, (__, level) => ({ band, level })));
  const place = placeFields(raster);
  const type = await fileType(raster, planes, run);
  if (!options.cog)
    return writePlain({ raster, type, planes, images: [tiling], isPlain: options.storage?.isPlain }, place, file, run);
  const { writeCog } = await import('./write-cog.ts');
  return writeCog({ raster, type, planes, images: withOverviews(tiling) }, place, file, run);
}

/** Tiles first and the directory last, by when it is known whether the file has to be a BigTIFF. */
async function writePlain(layout: TileLayout, place: Fields, file: OutputFile, run: Run): Promise<void> {
  file.write(new Uint8Array(BIG.header));
  const append = (bytes: Uint8Array): number => {
    file.write(bytes);
    return file.size - bytes.length;
  };
  const stored = await storeTiles(layout, append, run);
  const described = { ...place, ...metadataFields(layout, stored.statistics) };
  const directories = (flavour: Flavour): Fields[] => [
    { ...described, ...imageFields(layout, 0, stored, flavour) },
  ];
  const start = even(file.size);
  const flavour = start + directoriesSize(directories(CLASSIC), CLASSIC) <= LARGEST_CLASSIC_FILE ? CLASSIC : BIG;
  for (const { bytes, position } of encodeDirectories(directories(flavour), flavour, start))
    file.write(bytes, position);
  file.write(encodeHeader(flavour, start), 0);
}

/** GDAL wants one type for all bands: the narrowest that spoils none. */
async function fileType(raster: Raster, planes: readonly Plane[], run: Run): Promise<CellType> {
  const types = new Set(raster.bands.map(({ type }) => type));
  if (types.size === 1) return raster.bands[0].type;
  if (types.has('float64')) return 'float64';
  for (const plane of planes) {
    if (raster.bands[plane.band].type === 'int32' && !(await fitsFloat32(raster, plane, run))) return 'float64';
  }
  return 'float32';
}

async function fitsFloat32(raster: Raster, { band, level }: Plane, run: Run): Promise<boolean> {
  const isLarge = (value: number): boolean => Math.abs(value) > LARGEST_EXACT_FLOAT32;
  function* doubtful(): Generator<Window> {
    for (const window of tiles(raster.region)) {
      if (isLarge(raster.constant?.(band, level, window) ?? Infinity)) yield window;
    }
  }
  for await (const { values } of readWindows(raster, band, level, doubtful())) {
    for (let i = 0; i < values.length; i++) if (isLarge(values[i])) return false;
    await run.checkpoint();
  }
  return true;
}
