// The colours of an orthophoto under points.

import { badOption, PointbinError, type Warn } from '../base/errors.ts';
import { formatNumber, plural } from '../base/format.ts';
import type { Run } from '../base/run.ts';
import type { Crs } from '../crs/crs.ts';
import type { Reprojection } from '../crs/moving/reprojector.ts';
import { isPlaced, sameCrs } from '../crs/resolve.ts';
import { type Box, boxOf, describeBox, grownBox, isEmptyBox, overlaps } from '../region/box.ts';
import { rasterName } from './band-choice.ts';
import { Palette } from './legend/palette.ts';
import { openRaster } from './open.ts';
import type { OpenRasterOptions } from './open-options.ts';
import type { Raster } from './raster.ts';
import { samplerOf } from './sampler.ts';
import { rangeOfBands } from './scan.ts';
import { colourBands } from './true-colour.ts';
import { selectBands } from './views.ts';

/** An orthophoto to look points up in, as plain data. */
export interface Orthophoto {
  readonly path: string;
  readonly http?: OpenRasterOptions['options'];
  /** Red, green and blue; or one band, of grey or of the entries of its colour table. */
  readonly bands: readonly number[];
  /** Brings a value to the 16 bits that LAS asks for. */
  readonly factor: number;
  /** From the CRS of the points to its own, if they differ. */
  readonly reprojection?: Reprojection;
}

export interface Colorizer {
  /**
   * Sets `colours`, the red, green and blue of the points. One that is outside the image or over a null keeps what it
   * had. Calls must not overlap.
   */
  colorize(x: Float64Array, y: Float64Array, count: number, colours: readonly Float64Array[]): Promise<void>;
  close(): Promise<void>;
}

const [BYTE, LARGEST] = [256, 65_535];

function bandsToUse(raster: Raster, name: string): number[] {
  const bands = [...raster.bands.keys()].filter((band) => raster.bands[band].channel !== 'alpha');
  if (!raster.isVolume && bands.length !== 2) return colourBands(raster) ?? bands.slice(0, 3);
  const problem = raster.isVolume ? 'is a volume' : `has ${plural(bands.length, 'band')}`;
  throw badOption(`${name}: ${problem}; \`colorize\` takes an image of red, green and blue, or of one band`);
}

async function factorFor(raster: Raster, bands: number[], name: string, run: Run): Promise<number> {
  if (bands.length === 1 && raster.bands[bands[0]].colors) return BYTE;
  if (bands.every((band) => raster.bands[band].isByte)) return BYTE;
  const [min, max] = await rangeOfBands(raster, bands, run);
  if (min < 0 || max > LARGEST) {
    const problem = `its values, ${formatNumber(min)} to ${formatNumber(max)}, are not colours`;
    throw new PointbinError('BAD_DATA', `${name}: ${problem}; scale it with gdal_translate -ot Byte -scale`);
  }
  if (max <= 1 && raster.bands[bands[0]].type !== 'int32') return LARGEST;
  return max < BYTE ? BYTE : 1;
}

/** `bounds` are those of the points, in the CRS of the image. */
function checkCover({ region }: Raster, bounds: Box, name: string, warn: Warn): void {
  const image = boxOf(region);
  if (isEmptyBox(bounds)) return;
  if (!overlaps(image, bounds))
    throw new PointbinError(
      'BAD_DATA',
      `${name} (${describeBox(image)}) misses the points (${describeBox(bounds)}); check the CRSs`,
    );
  const { min, max } = grownBox(image, Math.max(region.xresolution, region.yresolution));
  if ([0, 1].some((axis) => bounds.min[axis] < min[axis] || bounds.max[axis] > max[axis]))
    warn(`${name}: does not reach all of the points; those beyond it keep their colour, or have none`);
}

/** `crs` and `bounds` are those of the points. */
export async function planOrthophoto(
  path: string,
  { crs, bounds }: { readonly crs: Crs | null; readonly bounds: Box | null },
  http: OpenRasterOptions['options'],
  run: Run,
): Promise<Orthophoto> {
  const raster = await openRaster(path, { ...run, options: http });
  try {
    const name = rasterName(path);
    const bands = bandsToUse(raster, name);
    const photo = { path, http, bands, factor: await factorFor(raster, bands, name, run) };
    const reprojection =
      crs && raster.crs && isPlaced(crs) && isPlaced(raster.crs) && !sameCrs(crs, raster.crs)
        ? (await import('../crs/reproject.ts')).planReprojection(crs, raster.crs, run.warn)
        : undefined;
    const { reprojectBox } = await import('../region/reproject-box.ts');
    if (bounds) checkCover(raster, reprojection ? await reprojectBox(bounds, reprojection) : bounds, name, run.warn);
    return { ...photo, reprojection };
  } finally {
    await raster.close();
  }
}

/** Each point takes the pixel that it is in. */
export async function openColorizer(photo: Orthophoto, cacheBytes: number): Promise<Colorizer> {
  const { bands, factor, reprojection } = photo;
  const move = reprojection && (await (await import('../crs/reproject.ts')).createReprojector(reprojection));
  const raster = await openRaster(photo.path, { cacheBytes: cacheBytes / 2, options: photo.http, isImage: true });
  const samplers = bands.map((band) =>
    samplerOf(selectBands(raster, [band]), { interpolation: 'nearest' }, cacheBytes / 2 / bands.length),
  );
  const { colors } = raster.bands[bands[0]];
  const palette = bands.length === 1 && colors ? new Palette(colors) : undefined;
  let found: Float64Array[] = [];
  return {
    async colorize(x, y, count, colours) {
      if (!(found[0]?.length >= count)) found = bands.map(() => new Float64Array(2 * count));
      const [across, down] = move ? [x.slice(0, count), y.slice(0, count)] : [x, y];
      move?.(across, down, count);
      for (const [at, sampler] of samplers.entries()) await sampler.sample(across, down, count, found[at]);
      const [red, green = red, blue = red] = found;
      for (let i = 0; i < count; i++) {
        const entry = palette?.at(red[i]);
        if (Number.isNaN(red[i] + green[i] + blue[i]) || (palette && !entry)) continue;
        colours[0][i] = Math.round(factor * (entry ? entry[0] : red[i]));
        colours[1][i] = Math.round(factor * (entry ? entry[1] : green[i]));
        colours[2][i] = Math.round(factor * (entry ? entry[2] : blue[i]));
      }
    },
    close: () => raster.close(),
  };
}
