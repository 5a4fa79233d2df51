// Which format a raster or volume is written in, and under what names.

import { existsSync, rmSync } from 'node:fs';
import { basename, extname, resolve } from 'node:path';
import { onFile, PointbinError } from '../../base/errors.ts';
import { flag, type Given, group } from '../../base/options/table.ts';
import {
  type CreateOutput,
  checkOutput,
  type OutputFile,
  OVERWRITE_OPTIONS,
  writeOutputs,
} from '../../base/output-file.ts';
import type { Run } from '../../base/run.ts';
import type { GeoTiffOptions } from '../../raster/geotiff/write.ts';
import type { Raster } from '../../raster/raster.ts';
import { withExtension } from '../../raster/sidecar.ts';
import { selectBands } from '../../raster/views.ts';

export const RASTER_OUTPUT_OPTIONS = group('Output', {
  cog: flag('write a Cloud Optimized GeoTIFF, with overviews'),
  ...OVERWRITE_OPTIONS,
});

export interface RasterOutputOptions extends Given<typeof RASTER_OUTPUT_OPTIONS> {
  /** @internal */
  storage?: GeoTiffOptions['storage'];
}

/** What has to be known of a raster to name its files. */
export interface OutputShape {
  readonly isVolume: boolean;
  readonly bandNames: readonly string[];
}

interface Format {
  /** Whether a file takes all bands. If not, each band gets a file of its own. */
  readonly holdsBands: boolean;
  write(raster: Raster, path: string, create: CreateOutput, options: RasterOutputOptions, run: Run): Promise<void>;
}

const writeTiff: Format['write'] = async (raster, path, create, options, run) =>
  (await import('../../raster/geotiff/write.ts')).writeGeoTiff(raster, create(path), options, run);

const PNG: Format = {
  holdsBands: true,
  write: async (raster, path, create, _, run) =>
    (await import('../../picture/png/write.ts')).writePng(
      raster,
      create(path),
      { title: withExtension(basename(path), '') },
      run,
    ),
};

const NPY: Format = {
  holdsBands: false,
  write: async (raster, path, create, _, run) =>
    (await import('../../voxel/npy.ts')).writeNpy(raster, create(path), run),
};

const CSV: Format = {
  holdsBands: true,
  write: async (raster, path, create, _, run) =>
    (await import('../../voxel/csv.ts')).writeCsv(raster, create(path), run),
};

const RASTER_FORMATS: Readonly<Record<string, Format>> = {
  '.tif': { holdsBands: true, write: writeTiff },
  '.asc': {
    holdsBands: false,
    write: async (raster, path, create, _, run) =>
      (await import('../../raster/ascii/write.ts')).writeEsriAscii(raster, path, create, run),
  },
  '.npy': NPY,
  '.csv': CSV,
  '.png': PNG,
};

const VOLUME_FORMATS: Readonly<Record<string, Format>> = {
  '.tif': { holdsBands: false, write: writeTiff },
  '.asc': {
    holdsBands: false,
    write: async (raster, path, create, _, run) => {
      const file = create(path);
      for await (const text of (await import('../../voxel/ascii/write.ts')).volumeText(raster, {}, run))
        file.write(text);
    },
  },
  '.vti': {
    holdsBands: false,
    write: async (raster, path, create, _, run) =>
      (await import('../../voxel/vti.ts')).writeVti(raster, create(path), run),
  },
  '.npy': NPY,
  '.csv': CSV,
  '.png': PNG,
};

/** Files that GDAL, QGIS and pointbin trust over the raster itself. */
const GIS_SIDECARS = ['.aux.xml', '.ovr', '.msk'];

interface PlannedFile {
  readonly path: string;
  readonly format: Format;
  readonly bands: readonly number[];
}

/** The extension in lower case, with .tiff as .tif. */
export function formatOf(path: string): string {
  return extname(path).toLowerCase().replace('.tiff', '.tif');
}

function filesFor(path: string, { isVolume, bandNames }: OutputShape): PlannedFile[] {
  const formats = isVolume ? VOLUME_FORMATS : RASTER_FORMATS;
  const format = formats[formatOf(path)];
  if (!format) {
    const known = `a ${isVolume ? 'volume' : 'raster'} is written as ${Object.keys(formats).join(', ')}`;
    throw new PointbinError('BAD_OPTION', `${path}: the extension picks the format, and ${known}`);
  }
  if (format.holdsBands || bandNames.length === 1) return [{ path, format, bands: [...bandNames.keys()] }];
  // A band's name may come from a file, and must not lead to another folder.
  const ending = (name: string): string => `_${name.replace(/[^\p{L}\p{N}._+-]/gu, '_')}${extname(path)}`;
  return bandNames.map((name, band) => ({ path: withExtension(path, ending(name)), format, bands: [band] }));
}

function planFiles(paths: readonly string[], shape: OutputShape, { cog }: RasterOutputOptions): PlannedFile[] {
  if (cog && !paths.some((path) => formatOf(path) === '.tif')) {
    throw new PointbinError('BAD_OPTION', '`cog` needs an output that ends in .tif');
  }
  const files = paths.flatMap((path) => filesFor(path, shape));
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

export function shapeOf({ isVolume, bands }: Raster): OutputShape {
  return { isVolume, bandNames: bands.map(({ name }) => name) };
}

/** Writes each raster to its path, all or none, and returns the names of the files. */
export async function writeRasterFiles(
  outputs: readonly { readonly path: string; readonly raster: Raster }[],
  options: RasterOutputOptions,
  run: Run,
): Promise<string[]> {
  const files = outputs.flatMap(({ path, raster }) =>
    filesFor(path, shapeOf(raster)).map((file) => ({ ...file, raster })),
  );
  const written = new Set<string>();
  await writeOutputs(options, async (createOpen) => {
    const open: OutputFile[] = [];
    const create: CreateOutput = (path) => {
      written.add(path);
      return open[open.push(createOpen(path)) - 1];
    };
    for (const { raster, path, format, bands } of files) {
      await format.write(selectBands(raster, bands), path, create, options, run);
      // A volume cut into slices can be thousands of files.
      for (const file of open.splice(0)) file.rest();
    }
  });
  const sidecars = files.flatMap(({ path }) => [
    ...GIS_SIDECARS.map((ending) => path + ending),
    ...(formatOf(path) === '.asc' ? [withExtension(path, '.prj')] : []),
  ]);
  for (const stale of sidecars.filter((path) => !written.has(path) && existsSync(path))) {
    // A .prj may serve a shapefile of the same stem too.
    if (options.overwrite && !stale.endsWith('.prj')) onFile(stale, () => rmSync(stale));
    else run.warn(`${stale} describes an earlier file of that name; delete it, or it will be taken for this one's`);
  }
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
