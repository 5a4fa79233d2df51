// Splits points into square tiles. They wait in one temporary file, and the tiles are then written one by one.
import { PointbinError } from '../../base/errors.ts';
import { formatCount, MEGABYTE } from '../../base/format.ts';
import type { Run } from '../../base/run.ts';
import { TempFile } from '../../base/spill/temp-file.ts';
import { columnsOf, type RecordStream } from '../../points/records/pack.ts';
import { roundingSlack } from '../../region/region.ts';

const MOST_TILES = 100_000;
const LARGEST_BUFFER = 32 * MEGABYTE;

interface Tile {
  readonly west: number;
  readonly south: number;
  /** The position and length of each of its pieces in the file. */
  readonly pieces: number[];
  /** Where its records that are still in memory start. */
  waiting: number[];
}

export function tileName(pattern: string, { west, south }: Pick<Tile, 'west' | 'south'>): string {
  return pattern.replaceAll('{x}', `${west}`).replaceAll('{y}', `${south}`);
}

/** Like cells, tiles own their north and west edges. */
async function deal({ layout, chunks }: RecordStream, size: number, file: TempFile, run: Run): Promise<Tile[]> {
  const step = layout.recordLength;
  const tiles = new Map<string, Tile>();
  const room = Math.ceil(Math.min(run.memory / 8, LARGEST_BUFFER) / step) * step;
  const [buffer, sorted] = [new Uint8Array(room), new Uint8Array(room)];
  let filled = 0;
  const flush = (): void => {
    let at = 0;
    for (const tile of tiles.values()) {
      if (tile.waiting.length > 0) tile.pieces.push(file.size + at, tile.waiting.length * step);
      for (const start of tile.waiting) for (let byte = 0; byte < step; byte++) sorted[at++] = buffer[start + byte];
      tile.waiting = [];
    }
    file.append(sorted.subarray(0, at));
    filled = 0;
  };
  const tileAt = (col: number, row: number): Tile => {
    const [west, south] = [col, -row - 1].map((index) => Number((index * size).toPrecision(15)) + 0);
    const tile = tiles.get(`${col} ${row}`) ?? { west, south, pieces: [], waiting: [] };
    if (tiles.set(`${col} ${row}`, tile).size <= MOST_TILES) return tile;
    throw new PointbinError('LIMIT', `there would be over ${formatCount(MOST_TILES)} tiles; give a larger \`tile\``);
  };

  for await (const records of chunks) {
    const [xs, ys] = columnsOf(records, layout, ['x', 'y']);
    let [lastCol, lastRow, tile] = [Number.NaN, Number.NaN, undefined as Tile | undefined];
    for (let i = 0; i < xs.length; i++) {
      const col = Math.floor((xs[i] + roundingSlack(xs[i], size)) / size);
      const row = Math.floor((roundingSlack(ys[i], size) - ys[i]) / size);
      if (col !== lastCol || row !== lastRow) [lastCol, lastRow, tile] = [col, row, tileAt(col, row)];
      tile?.waiting.push(filled);
      for (let byte = i * step; byte < (i + 1) * step; byte++) buffer[filled++] = records[byte];
      if (filled === room) flush();
    }
  }
  flush();
  return [...tiles.values()].sort((a, b) => a.west - b.west || a.south - b.south);
}

export async function eachTile(
  stream: RecordStream,
  size: number,
  run: Run,
  write: (tile: Tile, points: RecordStream) => Promise<void>,
): Promise<void> {
  const file = new TempFile(run.tmp);
  const longest = Math.ceil(MEGABYTE / stream.layout.recordLength) * stream.layout.recordLength;
  async function* chunksOf({ pieces }: Tile): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < pieces.length; at += 2) {
      for (let done = 0; done < pieces[at + 1]; done += longest) {
        const records = new Uint8Array(Math.min(longest, pieces[at + 1] - done));
        file.read(records, pieces[at] + done);
        await run.checkpoint();
        yield records;
      }
    }
  }
  try {
    const tiles = await deal(stream, size, file, run);
    for (const [at, tile] of tiles.entries()) {
      await write(tile, { layout: stream.layout, chunks: chunksOf(tile) });
      run.progress({ stage: 'writing tiles', fraction: (at + 1) / tiles.length });
    }
  } finally {
    file.close();
  }
}
