import { PointbinError } from '../../base/errors.ts';
import { checkWhole, listOf } from '../../base/options/checks.ts';
import { type Run, type RunOptions, startRun } from '../../base/run.ts';
import type { Crs } from '../../crs/crs.ts';
import { type Cloud, type CloudOptions, openCloud } from '../../points/cloud.ts';
import { requireDimension } from '../../points/dimensions.ts';
import type { PointInputs } from '../../points/inputs/expand.ts';
import { planReading, readCloud } from '../../points/read-cloud.ts';
import type { Selection, SelectOptions } from '../../points/select/selection.ts';
import type { Triple } from '../../points/source.ts';
import { type Schema, schemaOf } from '../../points/write/schema.ts';
import { isEmptyBox } from '../../region/box.ts';
import type { HeightOptions } from '../chain/heights.ts';
import { selected, selectionFor } from '../chain/selection.ts';
import { batchTask } from './batch-task.ts';

export interface OpenPointsOptions extends CloudOptions, SelectOptions, HeightOptions, RunOptions {
  /** The dimensions to read. Default: all. */
  fields?: string | readonly string[];
  /** The number of the first point to read, from 0. `every` and `count` go from there. */
  start?: number;
  /** Keep the points from west, south to east, north, edges included. */
  bounds?: readonly [number, number, number, number];
}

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

async function* batchesOf(
  cloud: Cloud,
  header: PointsHeader,
  names: readonly string[],
  selection: Selection,
  run: Run,
): AsyncGenerator<PointBatch> {
  const reading = planReading(cloud, { dimensions: [], optional: names, selection }, run);
  const job = run.pool.open(batchTask, { reading, width: names.length });
  try {
    for await (const { output } of readCloud(cloud, { stage: 'reading', reading, work: job.run }, run)) {
      if (output.count > 0)
        yield {
          count: output.count,
          columns: Object.fromEntries(names.map((name, at) => [name, output.columns[at]])),
          header,
        };
    }
  } finally {
    await job.close();
  }
}

/** Opens points of any size, to be read as batches of columns in input order. */
export async function openPoints(input: PointInputs, options: OpenPointsOptions = {}): Promise<Points> {
  const run = startRun(options);
  let cloud: Cloud | undefined;
  let isOpen = true;
  const close = async (): Promise<void> => {
    isOpen = false;
    await Promise.all([cloud?.close(), run.close()]);
  };
  try {
    const opened = await openCloud(input, { ...options, reread: options.aboveGround }, run);
    cloud = opened;
    const selection = {
      ...(await selectionFor(opened, options, run)),
      start: checkWhole(options.start ?? 0, 'start', 0),
    };
    const schema = selected(await schemaOf(opened), selection);
    const { format, version, dimensions, crs, bounds } = schema;
    const names = [
      ...new Set(listOf(options.fields ?? []).map((name) => requireDimension(name, dimensions, opened.name))),
    ];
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
          yield* batchesOf(opened, header, names.length > 0 ? names : dimensions, selection, run);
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
