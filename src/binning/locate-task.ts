// The threads' share of binning: a part in; its points out, located and grouped by block.

import { type Entries, sharedEntries } from '../base/spill/entries.ts';
import type { Task } from '../base/threads/task.ts';
import { type Batch, openBatchReader, type PartOrder, type PartReport, type Reading } from '../points/batch-reader.ts';
import { HIGH_NOISE, LOW_NOISE } from '../points/classes.ts';
import { withRoom } from '../points/part-buffers.ts';
import { extentOf } from '../points/ranges.ts';
import type { Box } from '../region/box.ts';
import type { Blocks } from './blocks.ts';
import type { Lattice } from './cells.ts';
import { groupByBlock } from './group.ts';
import { Locator, NO_BLOCK } from './locator.ts';
import type { Channel } from './recipe.ts';

export interface LocateSetup {
  readonly reading: Reading;
  readonly lattice: Lattice;
  readonly blocks: Blocks;
  readonly isVolume: boolean;
  readonly channels: readonly Channel[];
  /** Count the noise and withheld points that are binned. */
  readonly watchesNoise: boolean;
}

export interface LocateOrder {
  readonly order: PartOrder;
  /** The entries of an earlier output, which are no longer needed and can be written over. */
  readonly spare?: Entries;
}

export interface Located {
  readonly report: PartReport;
  /** In input order within each block. */
  readonly entries: Entries;
  /** For each block, its number and where its entries end. */
  readonly groups: readonly number[];
  readonly binned: number;
  readonly outside: number;
  /** The extent of the selected points, if none of them was binned. */
  readonly missed?: Box;
  readonly noise: number;
  readonly withheld: number;
}

export const locateTask: Task<LocateSetup, LocateOrder, Located> = {
  name: 'locate',
  async start(setup) {
    const reader = await openBatchReader(setup.reading);
    const locator = new Locator(setup.lattice, setup.blocks);
    const scratch: Float64Array[] = [];
    const scratchFor = (use: number, count: number): Float64Array => {
      if (!(scratch[use]?.length >= count)) scratch[use] = new Float64Array(withRoom(count));
      return scratch[use];
    };
    return {
      run: async ({ order, spare }) => locateBatch(await reader.read(order), setup, locator, scratchFor, spare),
      close: () => reader.close(),
    };
  },
};

function locateBatch(
  { report, count, columns }: Batch,
  { reading, isVolume, channels, watchesNoise }: LocateSetup,
  locator: Locator,
  scratchFor: (use: number, count: number) => Float64Array,
  spare: Entries | undefined,
): Located {
  const column = (dimension: string): Float64Array => columns[reading.dimensions.indexOf(dimension)] as Float64Array;
  const [x, y, z] = [column('x'), column('y'), isVolume ? column('z') : undefined];
  const carried = channels.map(({ dimension, scale }, at) => {
    if (dimension === null) return scratchFor(at, count);
    return scale === 1 ? column(dimension) : scaled(column(dimension), scale, count, scratchFor(at, count));
  });
  const values = carried.filter((_, at) => channels[at].isValue);
  const anyValue = values.length === 1 ? values[0] : firstFinite(values, count, scratchFor(channels.length, count));
  locator.locate(x, y, z, anyValue, count);
  const distances = carried.find((_, at) => channels[at].dimension === null);
  if (distances) locator.measureDistances(x, y, z, distances);

  const entries = spare && spare.cells.length >= count ? spare : sharedEntries(channels.length, withRoom(count));
  const groups = groupByBlock(locator, { cells: locator.cells, channels: carried }, entries);
  const marks = watchesNoise ? [column('classification'), column('withheld')] : [];
  const [classes, withheld] = mayBeMarked(marks[0] ?? marks[1], marks[1] ?? marks[0], count) ? marks : [];
  return {
    report,
    entries,
    groups,
    binned: groups.at(-1) ?? 0,
    outside: countOutside(locator, [x, y, z ?? anyValue, anyValue]),
    missed: groups.length === 0 ? extentOf(z ? [x, y, z] : [x, y], count) : undefined,
    noise: classes ? countBinned(locator, classes, LOW_NOISE, HIGH_NOISE) : 0,
    withheld: withheld ? countBinned(locator, withheld, 1, 1) : 0,
  };
}

/** Most parts have no noise, and one quick look spares them the counting. */
function mayBeMarked(classes: Float64Array | undefined, withheld: Float64Array | undefined, count: number): boolean {
  if (!classes || !withheld) return false;
  for (let i = 0; i < count; i++)
    if (classes[i] === LOW_NOISE || classes[i] === HIGH_NOISE || withheld[i] === 1) return true;
  return false;
}

function scaled(values: Float64Array, scale: number, count: number, into: Float64Array): Float64Array {
  for (let i = 0; i < count; i++) into[i] = values[i] * scale;
  return into;
}

function firstFinite(columns: readonly Float64Array[], count: number, into: Float64Array): Float64Array {
  into.fill(Number.NaN, 0, count);
  for (const values of columns) for (let i = 0; i < count; i++) if (!Number.isFinite(into[i])) into[i] = values[i];
  return into;
}

/** A point in no block that lacks a coordinate or a value is not outside: it counts as filtered. */
function countOutside({ runs, starts, blocks }: Locator, [x, y, z, values]: readonly Float64Array[]): number {
  const { isFinite: has } = Number;
  let outside = 0;
  for (let run = 0; run < runs; run++) {
    if (blocks[run] !== NO_BLOCK) continue;
    for (let i = starts[run]; i < starts[run + 1]; i++)
      outside += +(has(x[i]) && has(y[i]) && has(z[i]) && has(values[i]));
  }
  return outside;
}

function countBinned({ runs, starts, blocks }: Locator, values: Float64Array, one: number, other: number): number {
  let found = 0;
  for (let run = 0; run < runs; run++) {
    if (blocks[run] === NO_BLOCK) continue;
    for (let i = starts[run], end = starts[run + 1]; i < end; i++)
      if (values[i] === one || values[i] === other) found++;
  }
  return found;
}
