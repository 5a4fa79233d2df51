// The formats that a raster or a volume is written in, by extension.
import { basename } from 'node:path';
import type { CreateOutput } from '../../base/output-file.ts';
import type { Run } from '../../base/run.ts';
import { withNullsAs } from '../../raster/nodata.ts';
import type { Raster } from '../../raster/raster.ts';
import { withExtension } from '../../raster/sidecar.ts';
import { asRgba, colourBands, withByteColours } from '../../raster/true-colour.ts';
import type { RasterOutputOptions } from './options.ts';

export interface RasterFormat {
  /** Whether a file takes all bands. If not, each band gets a file of its own. */
  readonly holdsBands: boolean;
  write(raster: Raster, path: string, create: CreateOutput, options: RasterOutputOptions, run: Run): Promise<void>;
}

const writeTiff: RasterFormat['write'] = async (raster, path, create, options, run) => {
  const { writeGeoTiff } = await import('../../raster/geotiff/write.ts');
  const image = await asRgba(raster, run);
  if (image && options.nodata !== undefined)
    run.warn(`${path}: a colour image marks null by its alpha band, not by \`nodata\``);
  await writeGeoTiff(image ?? raster, create(path), { ...options, isRgba: image !== undefined }, run);
  if (raster.bands.some(({ labels, colors }) => labels || colors)) {
    (await import('../../raster/legend/sidecars.ts')).writeLegendFiles(raster, path, create, run.warn);
  }
};

const PNG: RasterFormat = {
  holdsBands: true,
  async write(given, path, create, options, run) {
    const rgb = colourBands(given);
    const areBytes = rgb?.every((band) => given.bands[band].isByte);
    const raster = rgb && !areBytes ? await withByteColours(given, rgb, run) : given;
    if (options.bare)
      return (await import('../../picture/png/bare.ts')).writeBarePng(raster, path, create, options, run);
    const title = raster.metadata.title || withExtension(basename(path), '');
    return (await import('../../picture/png/write.ts')).writePng(raster, create(path), { ...options, title }, run);
  },
};

const NPY: RasterFormat = {
  holdsBands: false,
  write: async (raster, path, create, { nodata }, run) =>
    (await import('../../voxel/npy.ts')).writeNpy(withNullsAs(raster, nodata), create(path), run),
};

function cellLines(format: 'csv' | 'xyz'): RasterFormat {
  return {
    holdsBands: true,
    write: async (raster, path, create, { nodata }, run) =>
      (await import('../../voxel/csv.ts')).writeCellLines(withNullsAs(raster, nodata), create(path), format, run),
  };
}

const OF_BOTH = { '.npy': NPY, '.csv': cellLines('csv'), '.xyz': cellLines('xyz'), '.png': PNG };

export const RASTER_FORMATS: Readonly<Record<string, RasterFormat>> = {
  '.tif': { holdsBands: true, write: writeTiff },
  '.asc': {
    holdsBands: false,
    write: async (raster, path, create, { nodata }, run) =>
      (await import('../../raster/ascii/write.ts')).writeEsriAscii(raster, path, create, nodata, run),
  },
  ...OF_BOTH,
};

export const VOLUME_FORMATS: Readonly<Record<string, RasterFormat>> = {
  '.tif': { holdsBands: false, write: writeTiff },
  '.asc': {
    holdsBands: false,
    async write(raster, path, create, { nodata }, run) {
      const { volumeText } = await import('../../voxel/ascii/write.ts');
      const file = create(path);
      for await (const text of volumeText(withNullsAs(raster, nodata), {}, run)) file.write(text);
    },
  },
  '.vti': {
    holdsBands: false,
    write: async (raster, path, create, { nodata }, run) =>
      (await import('../../voxel/vti.ts')).writeVti(withNullsAs(raster, nodata), create(path), run),
  },
  ...OF_BOTH,
};
