import type { Run } from '../../base/run.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import type { CellType, Raster } from '../raster.ts';
import { BandStatistics } from './band-statistics.ts';
import { ConstantTiles } from './constant-tiles.ts';
import { TileEncoder } from './tile-encoder.ts';
import { type Plane, type Tile, walkTiles } from './tile-walk.ts';
import type { Tiling } from './tiling.ts';

/** What is to be written. */
export interface TileLayout {
  readonly raster: Raster;
  readonly type: CellType;
  readonly planes: readonly Plane[];
  /** The full image, then any overviews. */
  readonly images: readonly Tiling[];
  /** Without predictor and compression. */
  readonly isPlain?: boolean;
}

/** Where the tiles of one image are, plane after plane and row by row. */
export interface TileIndex {
  readonly offsets: Float64Array;
  readonly sizes: Uint32Array;
}

export interface StoredTiles {
  readonly indexes: readonly TileIndex[];
  readonly statistics: readonly BandStatistics[];
  /** False where tiles of zeros are left out. */
  readonly hasNodata: boolean;
}

interface Encoded {
  readonly plane: number;
  readonly tile: Tile;
  /** Absent for a constant tile. */
  readonly bytes?: Uint8Array;
}

/** More tiles than Node has threads for would only wait in memory. */
const MOST_UNDER_WAY = 16;
const CHECKPOINT_MS = 20;

/** Encodes all tiles and hands them to `append`, which says where it put them. One that is left out has size 0. */
export async function storeTiles(
  layout: TileLayout,
  append: (bytes: Uint8Array) => number,
  run: Run,
): Promise<StoredTiles> {
  const { raster, planes, images } = layout;
  const encoder = new TileEncoder(images[0], layout.type, layout.isPlain);
  const statistics = planes.map(() => new BandStatistics());
  const perPlane = images.map(({ down, across }) => down * across);
  // Tiles are numbered through all images.
  const firsts = [0];
  for (const [image, count] of perPlane.entries()) firsts.push(firsts[image] + count * planes.length);
  const total = firsts[images.length];
  const [offsets, sizes] = [new Float64Array(total), new Uint32Array(total)];
  const threads = total > 1 && !layout.isPlain ? run.pool.size : 1;

  async function* allTiles(): AsyncGenerator<Encoded> {
    for (const [plane, source] of planes.entries()) {
      for await (const tile of walkTiles(raster, source, images)) {
        const { image, window, cells } = tile;
        if (image === 0 && typeof cells === 'number') statistics[plane].addConstant(cells, window.rows * window.cols);
        if (image === 0 && typeof cells !== 'number') statistics[plane].add(cells);
        yield { plane, tile };
      }
    }
  }

  async function encode({ plane, tile }: Encoded): Promise<Encoded> {
    const { cells, window } = tile;
    if (typeof cells === 'number') return { plane, tile };
    return {
      plane,
      tile,
      bytes: threads > 1 ? await encoder.encodeAside(cells, window) : encoder.encode(cells, window),
    };
  }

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
  const underWay = Math.min(threads + 1, MOST_UNDER_WAY);
  for await (const { plane, tile, bytes } of mapInOrder(allTiles(), encode, () => underWay)) {
    const number = firsts[tile.image] + plane * perPlane[tile.image] + tile.index;
    const stored = bytes ?? constants.take(number, tile.cells as number);
    if (stored) store(number, stored);
    if (Date.now() >= nextCheckpoint) await pause();
  }
  const cells = images[0].rows * images[0].cols;
  const { hasNodata, due } = constants.settle(statistics.some(({ count }) => count < cells));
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
  return { indexes, statistics, hasNodata };
}
