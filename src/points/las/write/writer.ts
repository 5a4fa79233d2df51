import { checkPositive } from '../../../base/options/checks.ts';
import { AXES } from '../../dimensions.ts';
import { dimensionsOf } from '../../records/layout.ts';
import { columnsOf, looseLayout, packFields, warnOfMisfits } from '../../records/pack.ts';
import { type Spool, withSpool } from '../../write/spool.ts';
import { plainWriter, type Writer, type WriterRequest } from '../../write/writer.ts';
import { writeLasFile } from './file.ts';
import { keepsRecords, type LasPlan, planFor, planLike } from './plan.ts';
import { Profile } from './profile.ts';
import { centred, type Quantum, quantumOfDecimals, sharedQuantum, stepOfComputed } from './quantise.ts';

/** Undefined where only the values can tell. */
function knownQuantum(axis: number, { schema, options }: WriterRequest, profile?: Profile): Quantum | undefined {
  const { bounds, changed, las } = schema;
  const isComputed = changed.includes(AXES[axis]);
  const scale =
    options.scale === undefined ? isComputed && stepOfComputed(axis, schema) : checkPositive(options.scale, 'scale');
  if (!scale) return sharedQuantum(axis, schema);
  if (profile) return centred(scale, [profile.min, profile.max]);
  // Heights that were scaled or had a base taken away are near zero, wherever they were.
  if (axis === 2 && isComputed) return { scale, offset: 0 };
  return las && bounds ? centred(scale, [bounds.min[axis], bounds.max[axis]]) : undefined;
}

async function* repacked(spool: Spool, { layout }: LasPlan, { run }: WriterRequest): AsyncGenerator<Uint8Array> {
  const names = dimensionsOf(spool.layout);
  for await (const loose of spool.chunks('writing')) {
    const columns = columnsOf(loose, spool.layout, names);
    const records = new Uint8Array(columns[0].length * layout.recordLength);
    warnOfMisfits(
      packFields(records, layout, (name) => columns[names.indexOf(name)]),
      run.warn,
    );
    yield records;
  }
}

/** LAS inputs of one kind keep their records. Any other points wait in a file, until it is known what they need. */
export function lasWriter(request: WriterRequest, isCompressed: boolean): Writer {
  const { schema, fields = schema.dimensions, options, run } = request;
  const known = AXES.map((_, axis) => knownQuantum(axis, request));
  if (keepsRecords(request) && known.every((quantum) => quantum !== undefined)) {
    const plan = planLike(schema, options, known);
    return plainWriter(plan.layout, (stream, target) =>
      writeLasFile(stream, target, { plan, schema, isCompressed }, run),
    );
  }

  const layout = looseLayout(fields);
  const names = dimensionsOf(layout);
  return {
    layout,
    prepare: (stream, use) =>
      withSpool(layout, run, async (spool) => {
        const profiles = new Map(names.map((name) => [name, new Profile()]));
        await spool.fill(stream, (records) => {
          for (const [at, values] of columnsOf(records, layout, names).entries()) profiles.get(names[at])?.add(values);
        });
        const quanta = AXES.map((name, axis) => {
          const profile = profiles.get(name) as Profile;
          return (
            knownQuantum(axis, request, profile) ??
            quantumOfDecimals(name, Math.max(profile.decimals, 2), [profile.min, profile.max], run.warn)
          );
        });
        const plan = keepsRecords(request)
          ? planLike(schema, options, quanta)
          : planFor(profiles, options, quanta, run.warn);
        const packed = { layout: plan.layout, chunks: repacked(spool, plan, request) };
        return use(packed, (tile, target) => writeLasFile(tile, target, { plan, schema, isCompressed }, run));
      }),
  };
}
