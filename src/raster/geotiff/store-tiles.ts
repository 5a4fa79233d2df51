import { MEGABYTE } from '../../base/format.ts';
import type { Run } from '../../base/run.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import type { Window } from '../../region/region.ts';
import type { Raster } from '../raster.ts';
import { BandStatistics } from './band-statistics.ts';
import { ConstantTiles } from './constant-tiles.ts';
import { encodeTileTask } from './encode-task.ts';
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

/** A tile with its bytes, or with its cells, which last until the next is asked for. */
interface Waiting {
  readonly number: number;
  readonly window: Window;
  readonly content: Uint8Array | Float64Array;
}

const CHECKPOINT_MS = 20;
/** What the cells of the tiles that are under way may take. */
const MAX_BYTES_UNDER_WAY = 16 * MEGABYTE;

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
  async function* tilesToStore(): AsyncGenerator<Waiting> {
    for (const [plane, source] of planes.entries()) {
      for await (const { image, index, window, cells, sums } of walkTiles(raster, source, images, encoder)) {
        const number = firsts[image] + plane * perPlane[image] + index;
        const isConstant = typeof cells === 'number';
        if (image === 0 && isConstant) statistics[plane].addConstant(cells, window.rows * window.cols);
        if (image === 0 && !isConstant) statistics[plane].add(sums);
        const content = isConstant ? constants.take(number, cells) : cells;
        if (content) yield { number, window, content };
        if (Date.now() >= nextCheckpoint) await pause();
      }
    }
  }
  for await (const { number, bytes } of encodeInOrder(tilesToStore(), layout, encoder, run)) store(number, bytes);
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

/** Workers that have read the points compress tiles too, while this thread reads the next. */
async function* encodeInOrder(
  tiles: AsyncIterable<Waiting>,
  { type, nodata, isPlain, images: [image] }: TileFormatting,
  encoder: TileEncoder,
  { pool }: Run,
): AsyncGenerator<{ number: number; bytes: Uint8Array }> {
  const size = image.tileRows * image.tileCols * Float64Array.BYTES_PER_ELEMENT;
  const job = pool.open(encodeTileTask, { type, nodata, isPlain, images: [image] });
  const spares: SharedArrayBuffer[] = [];
  const encode = async ({ number, window, content }: Waiting): Promise<{ number: number; bytes: Uint8Array }> => {
    if (content instanceof Uint8Array) return { number, bytes: content };
    if (!pool.hasIdleWorker || isPlain) return { number, bytes: encoder.encode(content, window).slice() };
    const cells = new Float64Array(spares.pop() ?? new SharedArrayBuffer(size), 0, content.length);
    cells.set(content);
    const bytes = await job.run({ cells, window });
    spares.push(cells.buffer);
    return { number, bytes };
  };
  try {
    yield* mapInOrder(tiles, encode, () => Math.min(pool.depth, Math.ceil(MAX_BYTES_UNDER_WAY / size)));
  } finally {
    await job.close();
  }
}
