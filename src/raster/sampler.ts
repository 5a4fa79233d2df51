import { ArrayCache } from '../base/cache.ts';
import { Region, type RegionOptions, roundingSlack } from '../region/region.ts';
import { openBand } from './open.ts';
import type { OpenRasterOptions } from './open-options.ts';
import type { Raster } from './raster.ts';
import { resample } from './resample.ts';
import { cropRaster } from './views.ts';

/** A raster to look points up in, as plain data. Its first band is used. */
export interface BaseRaster {
  /** Or a URL. Either may end in ":BAND". */
  readonly path: string;
  /** For a URL. */
  readonly http?: OpenRasterOptions['options'];
  readonly interpolation: 'nearest' | 'bilinear';
  /** Resample the raster to this region first, as GRASS does. */
  readonly lookup?: RegionOptions;
  /** Whether a point on a cell's edge in decimal counts as on it. Default: 'grass' with `lookup`, else 'decimal'. */
  readonly edges?: 'decimal' | 'grass';
}

export interface RasterSampler {
  /** The value under each point; NaN over a null cell or outside. Calls must not overlap. */
  sample(x: Float64Array, y: Float64Array, count: number, into: Float64Array): Promise<void>;
  close(): Promise<void>;
}

const SIDE_BITS = 7;
const SIDE = 1 << SIDE_BITS;
/** A patch holds a square of cells and a rim of one more, so that a point's neighbours are always in its patch. */
const PATCH = SIDE + 2;
const BAND = 4;

/**
 * Between the centres of the cell at `at` and its neighbours. `dx` and `dy` run from -0.5 to 0.5 about its centre.
 * Neighbours that are null or beyond the raster's edge give up their weight.
 */
function interpolate(patch: Float64Array, at: number, dx: number, dy: number): number {
  const own = patch[at];
  const across = dx < 0 ? -1 : 1;
  const down = dy < 0 ? -PATCH : PATCH;
  const u = Math.abs(dx);
  const v = Math.abs(dy);
  const beside = patch[at + across] - own;
  const below = patch[at + down] - own;
  const diagonal = patch[at + across + down] - own;
  const rise = u * (1 - v) * beside + (1 - u) * v * below + u * v * diagonal;
  if (!Number.isNaN(rise)) return own + rise;
  const weight = (1 - u) * (1 - v) + weigh(beside, u * (1 - v)) + weigh(below, (1 - u) * v) + weigh(diagonal, u * v);
  return own + (u * (1 - v) * (beside || 0) + (1 - u) * v * (below || 0) + u * v * (diagonal || 0)) / weight;
}

function weigh(value: number, weight: number): number {
  return Number.isNaN(value) ? 0 : weight;
}

class PatchSampler implements RasterSampler {
  readonly #region: Region;
  readonly #rimmed: Raster;
  readonly #isBilinear: boolean;
  readonly #slack: { x: number; y: number };
  readonly #across: number;
  readonly #patches: ArrayCache<number, Float64Array>;

  constructor(raster: Raster, base: Omit<BaseRaster, 'path'>, cacheBytes: number) {
    const { region } = raster;
    const isDecimal = (base.edges ?? (base.lookup ? 'grass' : 'decimal')) === 'decimal';
    this.#region = region;
    this.#rimmed = cropRaster(raster, { row: -1, col: -1, rows: region.rows + PATCH, cols: region.cols + PATCH });
    this.#isBilinear = base.interpolation === 'bilinear';
    this.#slack = {
      x: isDecimal ? roundingSlack(region.west, region.east) / region.xresolution : 0,
      y: isDecimal ? roundingSlack(region.south, region.north) / region.yresolution : 0,
    };
    this.#across = Math.ceil(region.cols / SIDE);
    this.#patches = new ArrayCache(cacheBytes);
  }

  async sample(x: Float64Array, y: Float64Array, count: number, into: Float64Array): Promise<void> {
    // Points wait for their patches, so that even shuffled points load a patch only once per call.
    const waiting = new Map<number, number[]>();
    this.#lookUp(x, y, undefined, count, into, waiting);
    // Down bands of a few patches, so that a block of the file is unpacked once however small the cache.
    const rank = (key: number): number => Math.floor(key / this.#across / BAND) * this.#across + (key % this.#across);
    for (const [key, points] of [...waiting].sort(([a], [b]) => rank(a) - rank(b) || a - b)) {
      const patch = new Float64Array(PATCH * PATCH);
      const [row, col] = [Math.floor(key / this.#across) * SIDE, (key % this.#across) * SIDE];
      await this.#rimmed.read(0, 0, { row, col, rows: PATCH, cols: PATCH }, patch);
      this.#patches.keep(key, patch);
      this.#lookUp(x, y, points, points.length, into, waiting);
    }
  }

  close(): Promise<void> {
    return this.#rimmed.close();
  }

  /** Looks up `points`, or the first `count`, and lists in `waiting` those whose patch is not at hand. */
  #lookUp(
    x: Float64Array,
    y: Float64Array,
    points: readonly number[] | undefined,
    count: number,
    into: Float64Array,
    waiting: Map<number, number[]>,
  ): void {
    const { north, west, xresolution, yresolution, rows, cols } = this.#region;
    const { x: slackX, y: slackY } = this.#slack;
    const isBilinear = this.#isBilinear;
    // A surface reaches its south and east edges, though no cell owns them.
    const [endX, endY] = isBilinear ? [cols + 2 * slackX, rows + 2 * slackY] : [-1, -1];
    let lastKey = -1;
    let patch: Float64Array | undefined;
    for (let n = 0; n < count; n++) {
      const i = points ? points[n] : n;
      const u = (x[i] - west) / xresolution;
      const v = (north - y[i]) / yresolution;
      const cellX = u + slackX;
      const cellY = v + slackY;
      if (!(cellX >= 0 && cellY >= 0 && (cellX < cols || cellX <= endX) && (cellY < rows || cellY <= endY))) {
        into[i] = Number.NaN;
        continue;
      }
      const col = Math.min(cellX | 0, cols - 1);
      const row = Math.min(cellY | 0, rows - 1);
      const key = (row >> SIDE_BITS) * this.#across + (col >> SIDE_BITS);
      if (key !== lastKey) patch = this.#patches.get(key);
      lastKey = key;
      if (patch) {
        const at = ((row & (SIDE - 1)) + 1) * PATCH + (col & (SIDE - 1)) + 1;
        into[i] = isBilinear ? interpolate(patch, at, u - col - 0.5, v - row - 0.5) : patch[at];
      } else if (!waiting.get(key)?.push(i)) {
        waiting.set(key, [i]);
      }
    }
  }
}

/** Closing it closes `raster`. */
export function samplerOf(raster: Raster, base: Omit<BaseRaster, 'path'>, cacheBytes: number): RasterSampler {
  return new PatchSampler(base.lookup ? resample(raster, new Region(base.lookup)) : raster, base, cacheBytes);
}

/** Half of `cacheBytes` holds the file's blocks, and half the patches made from them. */
export async function openSampler(base: BaseRaster, cacheBytes: number): Promise<RasterSampler> {
  const raster = await openBand(base.path, { cacheBytes: cacheBytes / 2, options: base.http });
  return samplerOf(raster, base, cacheBytes / 2);
}
