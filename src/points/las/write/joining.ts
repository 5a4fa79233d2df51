// Points that join a file take its records as they are: its point format, its extra bytes, its scale and its offset.
import { badOption } from '../../../base/errors.ts';
import type { Crs } from '../../../crs/crs.ts';
import { AXES } from '../../dimensions.ts';
import { dimensionsOf, type RecordLayout } from '../../records/layout.ts';
import { columnsOf, isSameButForAxes, looseLayout, type RecordStream } from '../../records/pack.ts';
import { checkAddedCrs } from '../../write/append.ts';
import { timeTypeOf } from '../../write/schema.ts';
import { MIXED_TIMES } from '../../write/times.ts';
import type { Copier, Writer, WriterRequest } from '../../write/writer.ts';
import type { LasHeader } from '../header.ts';
import { hasWaves } from './format.ts';
import { lasLayout } from './plan.ts';
import { isOnLattice, type Quantum } from './quantise.ts';
import { recastTo, warnOfUndescribed } from './records.ts';

export interface Joined {
  readonly name: string;
  readonly header: LasHeader;
  readonly crs: Crs | null;
}

/** Far above the noise of a double, and far below a digit that was meant. */
const LEAST_ROUNDING = 1e-3;

function checkJoin({ schema, fields, options, run }: WriterRequest, { name, header, crs }: Joined): void {
  const fixed = (['lasVersion', 'pointFormat', 'scale', 'extraScale'] as const).find(
    (option) => options[option] !== undefined,
  );
  if (fixed) throw badOption(`${name}: new points are stored as its own are; drop \`${fixed}\``);
  checkAddedCrs(name, crs, schema.crs, run.warn);
  const isWritten = (dimension: string): boolean =>
    (fields ?? schema.dimensions).includes(dimension) && dimensionsOf(header.layout).includes(dimension);
  if (isWritten('gps_time') && schema.timeTypes?.some((type) => type !== 'unstated' && type !== timeTypeOf(header)))
    run.warn(MIXED_TIMES);
  if (isWritten('wave_packet_index') && hasWaves(header.pointFormat) && (schema.las?.header.globalEncoding ?? 0) & 6)
    run.warn(`${name}: does not get the waveforms of the new points, so their wave packets lead nowhere`);
}

/** Passes the points on, and tells what the records of `target` will lose of them. */
async function* watched(
  { layout, chunks }: RecordStream,
  target: RecordLayout,
  { schema, run }: WriterRequest,
  name: string,
): AsyncGenerator<Uint8Array> {
  const lacking = new Set(dimensionsOf(layout).filter((dimension) => !dimensionsOf(target).includes(dimension)));
  // Computed coordinates have no last digit to lose.
  const axes = new Set(target.fields.slice(0, 3).filter((field) => !schema.changed.includes(field.name)));
  for await (const records of chunks) {
    const column = (dimension: string): Float64Array => columnsOf(records, layout, [dimension])[0];
    for (const dimension of lacking) {
      if (!column(dimension).some(Boolean)) continue;
      run.warn(`${name}: has no field for ${dimension}, which is left out; to keep it, convert both into a new file`);
      lacking.delete(dimension);
    }
    for (const field of axes) {
      const { scale, offset } = field as Quantum;
      const isRounded = (value: number): boolean =>
        Math.abs((value - offset) / scale - Math.round((value - offset) / scale)) > LEAST_ROUNDING;
      if (!column(field.name).some(isRounded)) continue;
      run.warn(`${name}: stores ${field.name} in steps of ${scale}, to which the new points are rounded`);
      axes.delete(field);
    }
    yield records;
  }
}

/** `add` gets the points as records of the file, and writes it. `copier` may take its place if the inputs' are alike. */
export function joiningWriter(
  request: WriterRequest,
  file: Joined,
  add: (points: RecordStream) => Promise<void>,
  copier?: Copier,
): Writer {
  checkJoin(request, file);
  const { schema, fields = schema.dimensions } = request;
  const { minorVersion, pointFormat } = file.header;
  const layout = lasLayout(pointFormat, file.header.layout, [], schema);
  const servesAsItIs = (input: RecordLayout): boolean =>
    isSameButForAxes(input, layout) &&
    AXES.every(
      (name, axis) => schema.changed.includes(name) || isOnLattice(input.fields[axis], layout.fields[axis] as Quantum),
    );
  const isAlike = schema.hasRecords && !request.fields && schema.layouts.every(servesAsItIs);
  if (isAlike && schema.changed.every((name) => dimensionsOf(layout).includes(name)))
    return { layout, ownsOutput: true, copier, prepare: (stream, use) => use(stream, add) };
  warnOfUndescribed(request);
  return {
    layout: looseLayout(fields, schema.layouts),
    ownsOutput: true,
    prepare(stream, use) {
      const points = { layout: stream.layout, chunks: watched(stream, layout, request, file.name) };
      return use(recastTo(points, { minorVersion, pointFormat, layout }, request)[0], add);
    },
  };
}
