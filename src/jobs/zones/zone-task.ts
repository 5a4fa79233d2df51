// The threads' share of measuring zones: a part in; its points out, once for each zone that they are in.
import { type Entries, sharedEntries } from '../../base/spill/entries.ts';
import type { Task } from '../../base/threads/task.ts';
import type { Blocks } from '../../binning/blocks.ts';
import type { Located, LocateOrder } from '../../binning/locate-task.ts';
import type { Channel } from '../../binning/recipe.ts';
import { type Batch, openBatchReader, type Reading } from '../../points/batch-reader.ts';
import { HIGH_NOISE, LOW_NOISE } from '../../points/classes.ts';
import { withRoom } from '../../points/part-buffers.ts';
import { ZoneFinder } from './finder.ts';
import type { Zones } from './zones.ts';

export interface ZoneSetup {
  readonly reading: Reading;
  readonly zones: Zones;
  /** Zones are numbered through the cells of one block after another. */
  readonly blocks: Blocks;
  readonly channels: readonly Channel[];
}

export const zoneTask: Task<ZoneSetup, LocateOrder, Located> = {
  name: 'zones',
  async start(setup) {
    const reader = await openBatchReader(setup.reading);
    const finder = new ZoneFinder(setup.zones);
    return {
      run: async ({ order, spare }) => locate(await reader.read(order), setup, finder, spare),
      close: () => reader.close(),
    };
  },
};

function locate(batch: Batch, setup: ZoneSetup, finder: ZoneFinder, spare: Entries | undefined): Located {
  const { report, count, columns } = batch;
  const { reading, zones, blocks, channels } = setup;
  const column = (name: string | null): Float64Array =>
    columns[reading.dimensions.indexOf(name as string)] as Float64Array;
  const [x, y] = [column('x'), column('y')];
  const anyValue = firstFinite(
    channels.filter(({ isValue }) => isValue).map(({ dimension }) => column(dimension)),
    count,
  );
  const hits = finder.find(x, y, anyValue, count);
  const points = finder.points.subarray(0, hits);
  const binned = countDistinct(points);
  const noise = countMarked(points, column('classification'), LOW_NOISE, HIGH_NOISE);
  const withheld = countMarked(points, column('withheld'), 1, 1);

  const entries = spare && spare.cells.length >= hits ? spare : sharedEntries(channels.length, withRoom(hits));
  const places = finder.zones.subarray(0, hits);
  const distances = channels.some(({ dimension }) => dimension === null)
    ? Float64Array.from(points, (i, hit) =>
        Math.hypot(x[i] - zones.centres[2 * places[hit]], y[i] - zones.centres[2 * places[hit] + 1]),
      )
    : undefined;
  const groups = placeByBlock(places, blocks, entries.cells);
  for (const [at, { dimension }] of channels.entries()) {
    if (dimension !== null) gather(column(dimension), points, places, entries.channels[at]);
    else for (const [hit, place] of places.entries()) entries.channels[at][place] = (distances as Float64Array)[hit];
  }
  return { report, entries, groups, binned, outside: countWhole(x, y, anyValue, count) - binned, noise, withheld };
}

/** A stable counting sort, which turns each zone into its place. Returns each block's number and where it ends. */
function placeByBlock(zones: Uint32Array, blocks: Blocks, cells: Uint16Array): number[] {
  const shift = 2 * blocks.shift;
  const cursors = new Uint32Array(blocks.count);
  for (let hit = 0; hit < zones.length; hit++) cursors[zones[hit] >> shift]++;
  const groups: number[] = [];
  for (let block = 0, end = 0; block < cursors.length; block++) {
    const size = cursors[block];
    cursors[block] = end;
    end += size;
    if (size > 0) groups.push(block, end);
  }
  const mask = blocks.cells - 1;
  for (let hit = 0; hit < zones.length; hit++) {
    const place = cursors[zones[hit] >> shift]++;
    cells[place] = zones[hit] & mask;
    zones[hit] = place;
  }
  return groups;
}

function gather(from: Float64Array, points: Uint32Array, places: Uint32Array, to: Float64Array): void {
  for (let hit = 0; hit < points.length; hit++) to[places[hit]] = from[points[hit]];
}

function firstFinite([first, ...others]: readonly Float64Array[], count: number): Float64Array {
  const any = others.length > 0 ? first.slice(0, count) : first;
  for (const values of others) for (let i = 0; i < count; i++) if (!Number.isFinite(any[i])) any[i] = values[i];
  return any;
}

function countDistinct(points: Uint32Array): number {
  let found = Math.min(points.length, 1);
  for (let hit = 1; hit < points.length; hit++) if (points[hit] !== points[hit - 1]) found++;
  return found;
}

function countMarked(points: Uint32Array, marks: Float64Array | undefined, one: number, other: number): number {
  let found = 0;
  for (let hit = 0, last = -1; marks && hit < points.length; last = points[hit++]) {
    const mark = marks[points[hit]];
    if ((mark === one || mark === other) && points[hit] !== last) found++;
  }
  return found;
}

/** A point that lacks a coordinate or a value is not outside: it counts as filtered. */
function countWhole(x: Float64Array, y: Float64Array, values: Float64Array, count: number): number {
  let found = 0;
  for (let i = 0; i < count; i++) if (Number.isFinite(x[i] + y[i]) && Number.isFinite(values[i])) found++;
  return found;
}
