// Points that a program hands over batch by batch, as `openPoints` yields them.

import type { ByteInput } from '../../base/bytes/open.ts';
import { badOption } from '../../base/errors.ts';
import { AXES } from '../dimensions.ts';
import type { Batches, GivenBatch, PointColumns, PointInput, PointSource } from '../source.ts';
import { type ColumnsPart, checkedColumns, POINTS_IN_PART, sliceColumn } from './open.ts';

export const BATCHES_NAME = 'the batches';

export function unpackBatch<Header>(batch: GivenBatch<Header>): {
  columns: Map<string, ArrayLike<number>>;
  count: number;
  header?: Header;
} {
  const { columns, count, header } = ('x' in batch || !('columns' in batch) ? { columns: batch } : batch) as Exclude<
    GivenBatch<Header>,
    PointColumns
  >;
  const checked = checkedColumns(columns, BATCHES_NAME);
  return { columns: checked, count: Math.min(count ?? Infinity, checked.get('x')?.length ?? 0), header };
}

/** Takes the first item, which tells what the others are, and returns it with a stream of all. */
export async function peeked<T>(
  items: AsyncIterable<T> | Iterable<T>,
): Promise<{ first: T | undefined; all: AsyncGenerator<T>; close(): Promise<void> }> {
  const rest = (async function* (): AsyncGenerator<T> {
    yield* items;
  })();
  const { value: first, done } = await rest.next();
  async function* all(): AsyncGenerator<T> {
    try {
      if (!done) yield first;
      yield* rest;
    } finally {
      await rest.return(undefined);
    }
  }
  return { first, all: all(), close: async () => void (await rest.return(undefined)) };
}

type Other = ByteInput | PointColumns;

/** A stream may yield bytes or batches. For batches, this returns what opens them. */
export async function batchesOrInput(input: PointInput): Promise<Other | (() => Promise<PointSource>)> {
  if (
    typeof input !== 'object' ||
    input instanceof Uint8Array ||
    ('pipe' in input && !('readableObjectMode' in input && input.readableObjectMode))
  )
    return input as Other;
  if ('columns' in input && !('x' in input)) return () => openBatches([input as GivenBatch]);
  if (!(Symbol.asyncIterator in input || Symbol.iterator in input)) return input as Other;
  if ('header' in input) return () => openBatches(input as Batches);
  const { first, all } = await peeked<unknown>(input as AsyncIterable<unknown>);
  const isBatch = typeof first === 'object' && !ArrayBuffer.isView(first) && !(first instanceof ArrayBuffer);
  return isBatch ? () => openBatches(all as Batches) : (all as Other);
}

async function openBatches(batches: Batches): Promise<PointSource> {
  const { first, all, close } = await peeked(batches);
  try {
    const { columns, header = batches.header } = first ? unpackBatch(first) : { columns: undefined };
    const dimensions = columns ? [...columns.keys()] : (header?.dimensions ?? AXES);
    return {
      name: BATCHES_NAME,
      header: { format: 'columns', version: null, count: null, bounds: null, crs: header?.crs ?? null, dimensions },
      size: null,
      estimatedCount: null,
      rereadable: false,
      async *parts(): AsyncGenerator<ColumnsPart> {
        for await (const batch of all) yield* partsOf(batch, dimensions);
      },
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}

function* partsOf(batch: GivenBatch, dimensions: readonly string[]): Generator<ColumnsPart> {
  const { columns, count: total } = unpackBatch(batch);
  const stranger = [...columns.keys()].find((name) => !dimensions.includes(name));
  if (stranger)
    throw badOption(`${BATCHES_NAME}: "${stranger}" is not in the first batch; give every column from the start`);
  for (let first = 0; first < total; first += POINTS_IN_PART) {
    const count = Math.min(POINTS_IN_PART, total - first);
    const slices = new Map(dimensions.map((name) => [name, sliceColumn(columns.get(name) ?? [], first, count)]));
    yield { decoder: 'columns', name: BATCHES_NAME, count, columns: slices };
  }
}
