// Splits points into square tiles. They wait in the spill store, and the tiles are then written one by one.

import { badOption, PointbinError } from '../../base/errors.ts';
import { formatCount } from '../../base/format.ts';
import type { Run } from '../../base/run.ts';
import { Buckets } from '../../base/spill/buckets.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { dimensionsOf, type RecordLayout } from '../../points/records/layout.ts';
import { columnsOf, type RecordStream, writeFields } from '../../points/records/pack.ts';
import { scanCloud } from '../../points/scan.ts';
import { type Box, flatBox, grownBox, isEmptyBox } from '../../region/box.ts';
import { roundingSlack } from '../../region/region.ts';
import { parseSubset } from '../bin/share.ts';
import type { ConvertSettings } from './options.ts';
import { isPerInput } from './output.ts';

const MOST_TILES = 100_000;

/** Like cells, tiles own their north and west edges. Their rows are counted southward from y = 0. */
export interface OutputTiling {
  readonly size: number;
  readonly buffer: number;
  /** The rows to write, from the first to before the second. */
  readonly rows: readonly [number, number];
  /** Where the points of those rows and their buffers are; absent for everywhere. */
  readonly window?: Box;
}

interface Square {
  readonly west: number;
  readonly south: number;
  readonly bucket: number;
  /** Its points, without the buffer's. */
  count: number;
}

export function tileName(pattern: string, { west, south }: Pick<Square, 'west' | 'south'>): string {
  return pattern.replaceAll('{x}', `${west}`).replaceAll('{y}', `${south}`);
}

/** A share has a band of rows. The outer ones go on for ever, so that each point is in one. */
export async function tilingOf(cloud: Cloud, options: ConvertSettings, run: Run): Promise<OutputTiling | undefined> {
  const { tile: size, buffer = 0, subset } = options;
  if (size === undefined) return undefined;
  if (buffer > 4 * size) throw badOption('`buffer` may be at most four times `tile`');
  if (subset === undefined || isPerInput(options)) return { size, buffer, rows: [-Infinity, Infinity] };
  const { index, count } = parseSubset(subset);
  const bounds = cloud.bounds ?? (await scanCloud(cloud, {}, run)).bounds;
  const [first, last] = isEmptyBox(bounds) ? [0, 0] : [bounds.max[1], bounds.min[1]].map((y) => Math.floor(-y / size));
  const edge = (shares: number): number =>
    shares === 0 ? -Infinity : shares === count ? Infinity : first + Math.floor(((last - first + 1) * shares) / count);
  const rows = [edge(index - 1), edge(index)] as const;
  return {
    size,
    buffer,
    rows,
    window: grownBox(flatBox(-Infinity, -rows[1] * size, Infinity, -rows[0] * size), buffer + size / 1000),
  };
}

async function deal(
  { layout, chunks }: RecordStream,
  { size, buffer, rows }: OutputTiling,
  buckets: Buckets,
): Promise<Square[]> {
  const step = layout.recordLength;
  const squares = new Map<number, Map<number, Square>>();
  const all: Square[] = [];
  const squareAt = (col: number, row: number): Square => {
    const line = squares.get(row) ?? new Map<number, Square>();
    const known = line.get(col);
    if (known) return known;
    if (all.length === MOST_TILES)
      throw new PointbinError('LIMIT', `there would be over ${formatCount(MOST_TILES)} tiles; give a larger \`tile\``);
    const [west, south] = [col, -row - 1].map((index) => Number((index * size).toPrecision(15)) + 0);
    const square = { west, south, bucket: all.length, count: 0 };
    squares.set(row, line.set(col, square));
    all.push(square);
    return square;
  };
  const indexOf = (value: number): number => Math.floor((value + roundingSlack(value, size)) / size);

  for await (const records of chunks) {
    const [xs, ys] = columnsOf(records, layout, ['x', 'y']);
    const flagged = buffer > 0 ? flagWithheld(records, layout) : records;
    for (let i = 0; i < xs.length; i++) {
      const [ownCol, ownRow] = [indexOf(xs[i]), indexOf(-ys[i])];
      const [lastCol, lastRow] = [indexOf(xs[i] + buffer), Math.min(indexOf(buffer - ys[i]), rows[1] - 1)];
      for (let row = Math.max(indexOf(-ys[i] - buffer), rows[0]); row <= lastRow; row++) {
        for (let col = indexOf(xs[i] - buffer); col <= lastCol; col++) {
          const square = squareAt(col, row);
          const isOwn = col === ownCol && row === ownRow;
          square.count += +isOwn;
          buckets.add(square.bucket, isOwn ? records : flagged, i * step);
        }
      }
    }
  }
  return all.filter(({ count }) => count > 0).sort((a, b) => a.west - b.west || a.south - b.south);
}

/** Returns a copy with the flag set. In `records`, a flag that the input did not have becomes 0. */
function flagWithheld(records: Uint8Array, layout: RecordLayout): Uint8Array {
  if (!dimensionsOf(layout).includes('withheld'))
    throw badOption('`buffer` flags points as withheld; write LAS or LAZ, or name that in `fields`');
  const [own] = columnsOf(records, layout, ['withheld']);
  const write = (into: Uint8Array, values: Float64Array): unknown =>
    writeFields(into, layout, (name) => (name === 'withheld' ? values : undefined));
  write(
    records,
    own.map((value) => value || 0),
  );
  const flagged = new Uint8Array(records);
  write(flagged, own.fill(1));
  return flagged;
}

/** Returns the number of points in the tiles, without their buffers. */
export async function eachOutputTile(
  stream: RecordStream,
  tiling: OutputTiling,
  run: Run,
  write: (tile: Square, points: RecordStream) => Promise<void>,
): Promise<number> {
  const buckets = new Buckets(stream.layout.recordLength, run.memory / 4, run.tmp);
  async function* chunksOf({ bucket }: Square): AsyncGenerator<Uint8Array> {
    for (const records of buckets.read(bucket)) {
      await run.checkpoint();
      yield records;
    }
  }
  try {
    const tiles = await deal(stream, tiling, buckets);
    for (const [at, tile] of tiles.entries()) {
      await write(tile, { layout: stream.layout, chunks: chunksOf(tile) });
      run.progress({ stage: 'writing tiles', fraction: (at + 1) / tiles.length });
    }
    return tiles.reduce((sum, { count }) => sum + count, 0);
  } finally {
    buckets.close();
  }
}
