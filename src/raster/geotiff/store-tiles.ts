import type { Run } from '../../base/run.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import type { CellType, Raster } from '../raster.ts';
import { BandStatistics } from './band-statistics.ts';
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
  /** The offset of the tile that holds nulls only, if there is one. */
  readonly nullTile: number | undefined;
}

interface Encoded {
  readonly plane: number;
  readonly tile: Tile;
  /** Absent for a constant tile. */
  readonly bytes?: Uint8Array;
}

/** Tiles of this many different constants are stored once each. Real grids have two, zero and null. */
const MOST_SHARED_TILES = 1024;
/** More tiles than Node has threads for would only wait in memory. */
const MOST_UNDER_WAY = 16;
const CHECKPOINT_MS = 20;

/** Encodes all tiles and hands them to `append`, which says where it put them. Equal constant tiles are stored once. */
export async function storeTiles(
  layout: TileLayout,
  append: (bytes: Uint8Array) => number,
  run: Run,
): Promise<StoredTiles> {
  const { raster, planes, images } = layout;
  const encoder = new TileEncoder(images[0], layout.type, layout.isPlain);
  const statistics = planes.map(() => new BandStatistics());
  const perPlane = images.map(({ down, across }) => down * across);
  const indexes = perPlane.map((count) => ({
    offsets: new Float64Array(count * planes.length),
    sizes: new Uint32Array(count * planes.length),
  }));
  const total = indexes.reduce((sum, { sizes }) => sum + sizes.length, 0);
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

  const store = (bytes: Uint8Array): [offset: number, size: number] => [append(bytes), bytes.length];
  // A Map takes -0 for 0, which a file must not.
  const shared = new Map<number | '-0', [number, number]>();
  const storeConstant = (value: number): [number, number] => {
    const key = Object.is(value, -0) ? '-0' : value;
    const place = shared.get(key) ?? store(encoder.encodeConstant(value));
    if (shared.size < MOST_SHARED_TILES) shared.set(key, place);
    return place;
  };

  let done = 0;
  let nextCheckpoint = Date.now() + CHECKPOINT_MS;
  for await (const { plane, tile, bytes } of mapInOrder(allTiles(), encode, () =>
    Math.min(threads + 1, MOST_UNDER_WAY),
  )) {
    const { offsets, sizes } = indexes[tile.image];
    const at = plane * perPlane[tile.image] + tile.index;
    [offsets[at], sizes[at]] = bytes ? store(bytes) : storeConstant(tile.cells as number);
    done++;
    if (Date.now() < nextCheckpoint) continue;
    run.progress({ stage: 'writing', fraction: done / total });
    await run.checkpoint();
    nextCheckpoint = Date.now() + CHECKPOINT_MS;
  }
  return { indexes, statistics, nullTile: shared.get(Number.NaN)?.[0] };
}
