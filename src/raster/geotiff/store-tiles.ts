import type { Run } from '../../base/run.ts';
import type { Raster } from '../raster.ts';
import { BandStatistics } from './band-statistics.ts';
import { ConstantTiles } from './constant-tiles.ts';
import { TileEncoder, type TileFormatting } from './tile-encoder.ts';
import { type Plane, walkTiles } from './tile-walk.ts';

/** What is to be written. */
export interface TileLayout extends TileFormatting {
  readonly raster: Raster;
  readonly planes: readonly Plane[];
}

/** Where the tiles of one image are, plane after plane and row by row. */
export interface TileIndex {
  readonly offsets: Float64Array;
  readonly sizes: Uint32Array;
}

export interface StoredTiles {
  readonly indexes: readonly TileIndex[];
  readonly statistics: readonly BandStatistics[];
  /** False in a colour image, and where tiles of zeros are left out. */
  readonly hasNodata: boolean;
}

const CHECKPOINT_MS = 20;

/** Encodes all tiles and hands them to `append`, which says where it put them. One that is left out has size 0. */
export async function storeTiles(
  layout: TileLayout,
  append: (bytes: Uint8Array) => number,
  run: Run,
): Promise<StoredTiles> {
  const { raster, planes, images } = layout;
  const encoder = new TileEncoder(layout);
  const statistics = planes.map(() => new BandStatistics());
  const perPlane = images.map(({ down, across }) => down * across);
  // Tiles are numbered through all images.
  const firsts = [0];
  for (const [image, count] of perPlane.entries()) firsts.push(firsts[image] + count * planes.length);
  const total = firsts[images.length];
  const [offsets, sizes] = [new Float64Array(total), new Uint32Array(total)];
  let done = 0;
  let nextCheckpoint = Date.now() + CHECKPOINT_MS;
  function store(tile: number, bytes: Uint8Array): void {
    [offsets[tile], sizes[tile]] = [append(bytes), bytes.length];
    done++;
  }
  async function pause(): Promise<void> {
    run.progress({ stage: 'writing', fraction: done / total });
    await run.checkpoint();
    nextCheckpoint = Date.now() + CHECKPOINT_MS;
  }

  const constants = new ConstantTiles(encoder);
  for (const [plane, source] of planes.entries()) {
    for await (const { image, index, window, cells, sums } of walkTiles(raster, source, images, encoder)) {
      const number = firsts[image] + plane * perPlane[image] + index;
      const isConstant = typeof cells === 'number';
      if (image === 0 && isConstant) statistics[plane].addConstant(cells, window.rows * window.cols);
      if (image === 0 && !isConstant) statistics[plane].add(sums);
      const bytes = isConstant ? constants.take(number, cells) : encoder.encode(cells, window);
      if (bytes) store(number, bytes);
      if (Date.now() >= nextCheckpoint) await pause();
    }
  }
  const cells = images[0].rows * images[0].cols;
  const isImage = layout.type === 'uint8';
  const hasNulls = !isImage && statistics.some(({ count }) => count < cells);
  const { hasNodata, due } = constants.settle(hasNulls || layout.nodata !== undefined);
  for (const { tiles, bytes } of due) {
    for (const number of tiles) {
      store(number, bytes);
      if (Date.now() >= nextCheckpoint) await pause();
    }
  }
  const indexes = images.map((_, image) => ({
    offsets: offsets.subarray(firsts[image], firsts[image + 1]),
    sizes: sizes.subarray(firsts[image], firsts[image + 1]),
  }));
  return { indexes, statistics, hasNodata: hasNodata && !isImage };
}
