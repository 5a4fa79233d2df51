import { PointbinError } from '../../base/errors.ts';
import { listOf } from '../../base/options/checks.ts';
import { checkOptions, type Given, option } from '../../base/options/table.ts';
import { readLater, wholeFrom } from '../../base/options/types.ts';
import { warnOfUnknown } from '../../base/options/unknown.ts';
import { type RunOptions, startRun } from '../../base/run.ts';
import type { Crs } from '../../crs/crs.ts';
import { readColumnsOf } from '../../points/batch-task.ts';
import { openCloud } from '../../points/cloud.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { requireDimension } from '../../points/dimensions.ts';
import { facingBounds } from '../../points/globe.ts';
import type { PointInputs } from '../../points/inputs/expand.ts';
import type { Triple } from '../../points/source.ts';
import { type Schema, schemaOf } from '../../points/write/schema.ts';
import { isEmptyBox } from '../../region/box.ts';
import { chainRereads, planChain } from '../chain/chain.ts';
import { BOUNDS_OPTIONS, CHAIN_OPTIONS } from '../chain/options.ts';
import { boundsSelection, schemaAfter } from '../chain/passing.ts';

export const OPEN_OPTIONS = {
  fields: option('A,B', readLater<string | readonly string[]>(), 'the dimensions to read (default: all)'),
  start: option('N', wholeFrom(0), 'the number of the first point to read, from 0; `every` and `count` go from there'),
  ...BOUNDS_OPTIONS,
  ...CHAIN_OPTIONS,
};

export interface OpenPointsOptions extends Given<typeof OPEN_OPTIONS>, RunOptions {}

/** What the inputs say of themselves, before any selection. Null where they do not say. */
export interface PointsHeader {
  readonly format: string;
  readonly version: string | null;
  readonly count: number | null;
  readonly min: Triple | null;
  readonly max: Triple | null;
  readonly crs: Crs | null;
  readonly dimensions: readonly string[];
  /** @internal */
  readonly schema?: Schema;
}

export interface PointBatch {
  readonly count: number;
  /** An array of `count` values for each dimension, which is the program's to keep or change. NaN is no value. */
  readonly columns: Readonly<Record<string, Float64Array>>;
  /** Lets `writePoints` keep the CRS, and of LAS the point format, scale and VLRs. */
  readonly header?: PointsHeader;
}

/** Iterate once. The threads and files are freed when the loop ends, or else by `close`. */
export interface Points extends AsyncIterable<PointBatch> {
  readonly header: PointsHeader;
  close(): Promise<void>;
}

/** Opens points of any size, to be read as batches of columns in input order. */
export async function openPoints(input: PointInputs, given: OpenPointsOptions = {}): Promise<Points> {
  const options = checkOptions(OPEN_OPTIONS, given);
  const run = startRun(given);
  let cloud: Cloud | undefined;
  let isOpen = true;
  const close = async (): Promise<void> => {
    isOpen = false;
    await Promise.all([cloud?.close(), run.close()]);
  };
  try {
    warnOfUnknown(OPEN_OPTIONS, given, run.warn);
    const opened = await openCloud(input, { ...options, reread: chainRereads(options) }, run);
    cloud = opened;
    const named = listOf(options.fields ?? []);
    const chain = await planChain(
      await facingBounds(opened, options.bounds),
      options,
      { named, selection: { ...boundsSelection(options), start: options.start } },
      run,
    );
    const schema = schemaAfter(await schemaOf(chain.cloud), chain);
    const { format, version, dimensions, crs, bounds } = schema;
    const names =
      named.length > 0
        ? [...new Set(named.map((name) => requireDimension(name, dimensions, opened.name)))]
        : dimensions;
    const flow = await chain.open({ dimensions: [], optional: names });
    const { min = null, max = null } = bounds && !isEmptyBox(bounds) ? bounds : {};
    const header = Object.defineProperty(
      { format, version, count: opened.count, min, max, crs, dimensions },
      'schema',
      { value: schema },
    );
    return {
      header,
      close,
      async *[Symbol.asyncIterator]() {
        if (!isOpen) throw new PointbinError('BAD_OPTION', `${opened.name}: has been read or closed; open it again`);
        try {
          for await (const { count, columns } of readColumnsOf(flow, names, 'reading', run)) {
            yield { count, columns: Object.fromEntries(names.map((name, at) => [name, columns[at]])), header };
          }
        } finally {
          await close();
        }
      },
    };
  } catch (error) {
    await close();
    throw error;
  }
}
