// CSV, XYZ and GeoJSON.

import { csvHeader } from '../../base/csv.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import { geoJsonCrs } from '../../crs/resolve.ts';
import { AXES } from '../dimensions.ts';
import { looseLayout, type RecordStream } from '../records/pack.ts';
import { decimalsOf, MOST_DECIMALS } from '../write/decimals.ts';
import type { Schema } from '../write/schema.ts';
import { warnOfMixedTimes } from '../write/times.ts';
import { plainWriter, type Target, type Writer, type WriterRequest } from '../write/writer.ts';
import { type PrintSetup, printTask } from './print-task.ts';

/** Text is several times the size of its records, and a few pieces wait for each thread. */
const VALUES_IN_PIECE = 2 ** 15;

/** 637012.24 in a LAS file is 637012.2400000001 once scaled; the scale says how many decimals are meant. */
function factorOf(name: string, { layouts, changed }: Schema): number | undefined {
  const fields = layouts.map((layout) => layout.fields.find((field) => field.name === name));
  if (
    changed.includes(name) ||
    fields.length === 0 ||
    !fields.every((field) => field?.scale && !field.type.startsWith('float'))
  )
    return undefined;
  const decimals = Math.max(
    ...fields.flatMap((field) => [field?.scale, field?.offset].map((value) => decimalsOf(value ?? 0))),
  );
  return decimals <= MOST_DECIMALS ? 10 ** decimals : undefined;
}

interface Dialect extends Pick<PrintSetup, 'end' | 'missing'> {
  readonly names: readonly string[];
  before(name: string, at: number): string;
  readonly head?: string;
  readonly tail?: string;
  /** Bytes that the first line does not start with. */
  readonly skip?: number;
}

/** Writes records as lines, which the threads print. */
export async function printRecords(
  { layout, chunks }: RecordStream,
  target: Target,
  { schema, run }: WriterRequest,
  { names, before, head = '', tail = '', skip = 0, end, missing }: Dialect,
): Promise<void> {
  const columns = names.map((name, at) => ({ name, before: before(name, at), factor: factorOf(name, schema) }));
  const piece = Math.ceil(VALUES_IN_PIECE / layout.fields.length) * layout.recordLength;
  async function* pieces(): AsyncGenerator<Uint8Array> {
    for await (const records of chunks)
      for (let at = 0; at < records.length; at += piece) yield new Uint8Array(records.subarray(at, at + piece));
  }
  const job = run.pool.open(printTask, { layout, columns, end, missing });
  try {
    await target.write(head);
    let start = skip;
    for await (const text of mapInOrder(pieces(), job.run, () => run.pool.depth)) {
      await target.write(text.subarray(start));
      start = 0;
    }
    await target.write(tail);
  } finally {
    await job.close();
  }
}

function textWriter(request: WriterRequest, dialect: Dialect): Writer {
  warnOfMixedTimes(request, dialect.names);
  const layout = looseLayout(dialect.names, request.schema.layouts);
  return plainWriter(layout, ({ chunks }, target) => printRecords({ layout, chunks }, target, request, dialect), true);
}

export function csvWriter(request: WriterRequest): Writer {
  const names = request.fields ?? request.schema.dimensions;
  return textWriter(request, {
    names,
    head: csvHeader(names),
    before: (_, at) => (at > 0 ? ',' : ''),
    end: '\n',
    missing: '',
  });
}

export function xyzWriter(request: WriterRequest): Writer {
  return textWriter(request, {
    names: request.fields ?? AXES,
    before: (_, at) => (at > 0 ? ' ' : ''),
    end: '\n',
    missing: 'nan',
  });
}

export function geoJsonWriter(request: WriterRequest): Writer {
  const { schema, fields = schema.dimensions } = request;
  const properties = fields.filter((name) => !AXES.includes(name));
  const before = (name: string, at: number): string => {
    if (at < AXES.length) return at > 0 ? ',' : ',\n{"type":"Feature","geometry":{"type":"Point","coordinates":[';
    return `${at === AXES.length ? ']},"properties":{' : ','}${JSON.stringify(name)}:`;
  };
  return textWriter(request, {
    names: [...AXES, ...properties],
    before,
    head: `{"type":"FeatureCollection",${geoJsonCrs(schema.crs)}"features":[`,
    skip: 1,
    end: properties.length > 0 ? '}}' : ']},"properties":{}}',
    tail: '\n]}\n',
    missing: 'null',
  });
}
