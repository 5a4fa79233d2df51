// Written by hand. geotiff.js takes 100 ms to load, on every thread; it prints to the console, allocates whatever a
// damaged file asks for, and reads neither 64-bit integers nor GDAL's predictor 2 on 64-bit or big-endian samples.

import { MEGABYTE } from '../../base/format.ts';
import type { Window } from '../../region/region.ts';
import { readAuxXml } from '../aux-xml.ts';
import { BlockCache } from '../block-cache.ts';
import type { OpenBeside, RasterBytes } from '../bytes.ts';
import { interpret, parseLooseNumber } from '../meaning.ts';
import type { OpenRasterOptions } from '../open-options.ts';
import { northUp } from '../orient.ts';
import type { Raster } from '../raster.ts';
import { describeSamples, taggedNodata } from './describe-samples.ts';
import { Directory } from './directory.ts';
import { decodeMetadata } from './gdal-metadata.ts';
import { georeference } from './georeference.ts';
import { TiffImage } from './image.ts';
import { openMask } from './masks.ts';
import { applyOwnItems } from './own-metadata.ts';
import { TAG } from './tags.ts';
import { TiffFile } from './tiff-file.ts';

const DEFAULT_CACHE = 64 * MEGABYTE;

/** A sample of an image, and what it holds where a cell is null. */
type NullMark = readonly [image: TiffImage, sample: number, value: number];

/** Makes null the cells that have all the marks. */
async function applyMarks(marks: readonly NullMark[], window: Window, values: Float64Array): Promise<void> {
  const [stored, isValid] = [new Float64Array(values.length), new Uint8Array(values.length)];
  for (const [image, sample, value] of marks) {
    await image.read(sample, window, stored, 0);
    for (let i = 0; i < values.length; i++) if (stored[i] !== value) isValid[i] = 1;
  }
  for (let i = 0; i < values.length; i++) if (!isValid[i]) values[i] = Number.NaN;
}

/** Opens the first image of a GeoTIFF. */
export async function readGeoTiff(bytes: RasterBytes, beside: OpenBeside, options: OpenRasterOptions): Promise<Raster> {
  const { cacheBytes = DEFAULT_CACHE, warn = () => undefined, oneOfMany } = options;
  const cache = oneOfMany ?? new BlockCache(cacheBytes);
  const directory = await Directory.first(new TiffFile(bytes, await bytes.read(0, 4)));
  const image = await TiffImage.open(directory, cache);
  const aux = await readAuxXml(beside, warn);
  const { region, crs, orientation } = await georeference(directory, image, { beside, aux }, warn);
  const items = decodeMetadata(directory.text(TAG.gdalMetadata) ?? '');
  const nodata = taggedNodata(directory, warn);
  const samples = describeSamples(directory, image, { items, aux, nodata });
  const software = directory.text(TAG.software);
  const metadata = { ...aux.metadata, ...(software && { software }) };
  const description = applyOwnItems({ region, isVolume: false, metadata }, samples, items, directory);
  const { levels } = description.region;
  const mask = await openMask(directory, image, beside, cache);

  const alpha = samples.findIndex(({ band }) => band.channel === 'alpha');
  const isWholePixel =
    options.isImage && !image.isFloat && samples.every(({ meaning }) => meaning.nodata !== undefined);
  const meanings = samples.map(({ meaning }) => (isWholePixel ? { ...meaning, nodata: undefined } : meaning));
  // One colour, such as white, may stand for null where no single band's value does.
  const nullColour = isWholePixel
    ? samples.map(({ meaning }) => meaning.nodata)
    : description.metadata.NODATA_VALUES?.trim().split(/\s+/).map(parseLooseNumber);
  function marksOf(sample: number): NullMark[] {
    if (mask) return [[mask, Math.min(sample, mask.samples - 1), 0]];
    if (nullColour?.length === samples.length) return nullColour.map((value, at) => [image, at, value ?? Number.NaN]);
    return alpha >= 0 && alpha !== sample ? [[image, alpha, 0]] : [];
  }

  const stored: Raster = {
    ...description,
    crs,
    async read(band, level, window, into) {
      const sample = band * levels + level;
      const values = into.subarray(0, window.rows * window.cols);
      await image.read(sample, window, values, nodata ?? 0);
      interpret(values, meanings[sample], image.isFloat);
      const marks = marksOf(sample);
      if (marks.length > 0) await applyMarks(marks, window, values);
    },
    constant(band, level, window) {
      const sample = band * levels + level;
      const number = marksOf(sample).length > 0 ? undefined : image.constant(sample, window, nodata ?? 0);
      if (number === undefined) return undefined;
      const value = Float64Array.of(number);
      interpret(value, meanings[sample], image.isFloat);
      return value[0];
    },
    async close() {
      await bytes.close();
      if (mask && mask.file !== image.file) await mask.file.source.close();
    },
  };
  return northUp(stored, orientation);
}
