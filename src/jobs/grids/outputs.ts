// Which format a raster or volume is written in, and under what names.
import { existsSync, rmSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { badOption, onFile, PointbinError } from '../../base/errors.ts';
import { checkOptions } from '../../base/options/table.ts';
import { type CreateOutput, checkOutput, type OutputFile, writeOutputs } from '../../base/output-file.ts';
import type { Run } from '../../base/run.ts';
import { PICTURE_OPTIONS } from '../../picture/options.ts';
import { isForeignStyle } from '../../raster/legend/qgis-style.ts';
import { watchedForNodata } from '../../raster/nodata.ts';
import { CHANNELS, type Raster } from '../../raster/raster.ts';
import { withExtension } from '../../raster/sidecar.ts';
import { isColourImage } from '../../raster/true-colour.ts';
import { selectBands } from '../../raster/views.ts';
import { RASTER_FORMATS, type RasterFormat, VOLUME_FORMATS } from './formats.ts';
import { RASTER_OUTPUT_OPTIONS, type RasterOutputOptions } from './options.ts';

export { RASTER_OUTPUT_OPTIONS, type RasterOutputOptions };

/** What has to be known of a raster to name its files. */
export interface OutputShape {
  readonly isVolume: boolean;
  readonly bandNames: readonly string[];
  /** Whether the bands are one colour image. Default: if they are those of the method `rgb`. */
  readonly isImage?: boolean;
}

/** Files that GDAL, QGIS and pointbin trust over the raster itself. */
const GIS_SIDECARS = ['.aux.xml', '.ovr', '.msk'];

const MOST_SIDE_BY_SIDE = 32;

interface PlannedFile {
  readonly path: string;
  readonly format: RasterFormat;
  readonly bands: readonly number[];
}

/** The extension in lower case, with .tiff as .tif. */
export function formatOf(path: string): string {
  return extname(path).toLowerCase().replace('.tiff', '.tif');
}

function filesFor(path: string, shape: OutputShape, { bare }: RasterOutputOptions): PlannedFile[] {
  const { isVolume, bandNames, isImage = `${bandNames}` === `${CHANNELS.slice(0, 3)}` } = shape;
  const formats = isVolume ? VOLUME_FORMATS : RASTER_FORMATS;
  const format = formats[formatOf(path)];
  if (!format) {
    const known = `a ${isVolume ? 'volume' : 'raster'} is written as ${Object.keys(formats).join(', ')}`;
    throw new PointbinError('BAD_OPTION', `${path}: the extension picks the format, and ${known}`);
  }
  const isBare = bare && formatOf(path) === '.png';
  if (isBare && isVolume)
    throw badOption(`${path}: \`bare\` draws a raster, not a volume; r3-to-rast cuts one into rasters`);
  if ((isBare ? isImage : format.holdsBands) || bandNames.length === 1)
    return [{ path, format, bands: [...bandNames.keys()] }];
  // A band's name may come from a file, and must not lead to another folder.
  const ending = (name: string): string => `_${name.replace(/[^\p{L}\p{N}._+-]/gu, '_')}${extname(path)}`;
  return bandNames.map((name, band) => ({ path: withExtension(path, ending(name)), format, bands: [band] }));
}

function planFiles(paths: readonly string[], shape: OutputShape, options: RasterOutputOptions): PlannedFile[] {
  const given: Record<string, unknown> = checkOptions(RASTER_OUTPUT_OPTIONS, options);
  const forPictures = Object.keys(PICTURE_OPTIONS).find((key) => given[key]);
  if (forPictures && !paths.some((path) => formatOf(path) === '.png'))
    throw badOption(`\`${forPictures}\` needs an output that ends in .png`);
  if (options.cog && !paths.some((path) => formatOf(path) === '.tif')) {
    throw new PointbinError('BAD_OPTION', '`cog` needs an output that ends in .tif');
  }
  const files = paths.flatMap((path) => filesFor(path, shape, options));
  const seen = new Set<string>();
  for (const { path } of files) {
    if (seen.has(resolve(path))) throw new PointbinError('BAD_OPTION', `${path}: two outputs have this name`);
    seen.add(resolve(path));
  }
  return files;
}

/** Refuses, before the work, what `writeRasterOutputs` would refuse after it. */
export function checkRasterOutputs(
  paths: readonly string[],
  shape: OutputShape,
  options: RasterOutputOptions,
  inputPaths: readonly string[] = [],
): void {
  for (const { path } of planFiles(paths, shape, options)) checkOutput(path, options, inputPaths);
}

export function outputShapeOf(raster: Raster): OutputShape {
  return { isVolume: raster.isVolume, bandNames: raster.bands.map(({ name }) => name), isImage: isColourImage(raster) };
}

/** Deals with the files that lie beside an output, were not written with it, and would be taken for its own. */
function clearSidecars(path: string, written: ReadonlySet<string>, { overwrite }: RasterOutputOptions, run: Run): void {
  const byStem = { '.asc': '.prj', '.png': '.pgw', '.tif': '.qml' }[formatOf(path)];
  const sidecars = [...GIS_SIDECARS.map((ending) => path + ending), ...(byStem ? [withExtension(path, byStem)] : [])];
  for (const stale of sidecars.filter((sidecar) => !written.has(sidecar) && existsSync(sidecar))) {
    // A user's own style is meant to outlast the raster, and a .prj may serve a shapefile of the same stem too.
    if (stale.endsWith('.qml') && isForeignStyle(stale)) continue;
    if (overwrite && !stale.endsWith('.prj')) onFile(stale, () => rmSync(stale));
    else run.warn(`${stale} describes an earlier file of that name; delete it, or it will be taken for this one's`);
  }
}

/** Writes each raster to its path, all or none, and returns the names of the files. */
export async function writeRasterFiles(
  outputs: readonly { readonly path: string; readonly raster: Raster }[],
  options: RasterOutputOptions,
  run: Run,
): Promise<string[]> {
  const files = outputs.flatMap(({ path, raster }) =>
    filesFor(path, outputShapeOf(raster), options).map((file) => ({ ...file, raster })),
  );
  const written = new Set<string>();
  await writeOutputs(options, async (createOpen) => {
    const open: OutputFile[] = [];
    const create: CreateOutput = (path) => {
      written.add(path);
      return open[open.push(createOpen(path)) - 1];
    };
    const write = async ({ raster, path, format, bands }: (typeof files)[number]): Promise<void> => {
      const chosen = selectBands(raster, bands);
      const { nodata } = options;
      const isWatched = nodata !== undefined && formatOf(path) !== '.png' && !isColourImage(chosen);
      await format.write(
        isWatched ? watchedForNodata(chosen, nodata, path, run.warn) : chosen,
        path,
        create,
        options,
        run,
      );
    };
    for (let first = 0, step = options.isSideBySide ? MOST_SIDE_BY_SIDE : 1; first < files.length; first += step) {
      const writes = files.slice(first, first + step).map(write);
      // All have to stop before the files of a failed job are removed.
      await Promise.allSettled(writes);
      await Promise.all(writes);
      // A volume cut into slices can be thousands of files.
      for (const file of open.splice(0)) file.rest();
    }
  });
  for (const { path } of files) clearSidecars(path, written, options, run);
  return files.map(({ path }) => path);
}

/** Writes one raster to every path. */
export function writeRasterOutputs(
  raster: Raster,
  paths: readonly string[],
  options: RasterOutputOptions,
  run: Run,
): Promise<string[]> {
  return writeRasterFiles(
    paths.map((path) => ({ path, raster })),
    options,
    run,
  );
}
