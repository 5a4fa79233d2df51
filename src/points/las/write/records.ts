// How points become LAS records, for every file that holds them. Where the headers tell what the points need, they pass
// straight through. Otherwise they wait in a temporary file until their values have told.
import { AXES } from '../../dimensions.ts';
import { dimensionsOf, FIELD_SIZES, type RecordLayout } from '../../records/layout.ts';
import { columnsOf, isSameButForAxes, looseLayout, type RecordStream, warnOfMisfits } from '../../records/pack.ts';
import { type Recast, recastRecords } from '../../records/recast.ts';
import { withSpool } from '../../write/spool.ts';
import type { WriteFile, Writer } from '../../write/writer.ts';
import { knownQuantum, measuredQuantum } from './axes.ts';
import { allowedFormats, type LasRequest } from './format.ts';
import { type LasPlan, type NewPlan, planFor, planLike } from './plan.ts';
import { AngleProfile, AxisProfile, type Needs, needsOf, Profile } from './profile.ts';
import type { Quantum } from './quantise.ts';

type WriterOf = (plan: LasPlan) => WriteFile;

/** Whether the inputs are LAS of one layout, which has just the dimensions to write. */
function isUniform({ schema: { las, layouts, dimensions, extraScales }, fields }: LasRequest): boolean {
  if (!las || fields || extraScales || !layouts.every((layout) => isSameButForAxes(layout, las.header.layout)))
    return false;
  return dimensions.every((name) => dimensionsOf(las.header.layout).includes(name));
}

function keepsFormat(request: LasRequest): boolean {
  return isUniform(request) && allowedFormats(request).includes(request.schema.las?.header.pointFormat as number);
}

/** A plan that holds whatever the inputs' fields can, or what is `measured` of a dimension, if there is one. */
function planFromHeaders(
  request: LasRequest,
  quanta: readonly Quantum[],
  measured?: ReadonlyMap<string, Needs>,
): NewPlan | undefined {
  const { las, hasRecords, layouts, dimensions, changed } = request.schema;
  if (!las || !hasRecords || request.fields) return undefined;
  const needs = dimensions.map((name): [string, Needs] => {
    const stored = layouts.flatMap(({ fields }) => fields.filter((field) => field.name === name));
    const fields = stored.length > 0 && !changed.includes(name) ? stored : [{ type: 'float64' as const }];
    return [name, measured?.get(name) ?? needsOf(fields)];
  });
  const plan = planFor(new Map(needs), request, quanta);
  return plan.notes.length === 0 && Object.keys(plan.sources).length === 0 ? plan : undefined;
}

/** The plan by which points can pass straight through on the lattice of `quanta`, if there is one. */
export function directPlan(
  request: LasRequest,
  quanta: readonly Quantum[],
  measured?: ReadonlyMap<string, Needs>,
): LasPlan | undefined {
  if (keepsFormat(request)) return planLike(request, quanta);
  const plan = planFromHeaders(request, quanta, measured);
  if (plan) warnOfUndescribed(request);
  return plan;
}

/** The bytes at the end of a record that belong to no field. */
function undescribedBytes({ recordLength, fields }: RecordLayout): number {
  return recordLength - Math.max(...fields.map(({ at, type }) => at + FIELD_SIZES[type]));
}

export function warnOfUndescribed({ schema, fields, run }: LasRequest): void {
  if (!fields && schema.las && schema.layouts.some((layout) => undescribedBytes(layout) > 0))
    run.warn('extra bytes that no VLR describes are left out, as the records get other fields');
}

/** The points of `stream` in the records of `plan`, and the plan with room for the bytes that no field describes. */
export function recastTo(
  { layout: from, chunks }: RecordStream,
  plan: LasPlan & Partial<NewPlan>,
  { schema, run }: LasRequest,
): [RecordStream, LasPlan] {
  const size = undescribedBytes(from);
  const layout = { ...plan.layout, recordLength: plan.layout.recordLength + size };
  const undescribed = { from: from.recordLength - size, to: plan.layout.recordLength, size };
  const recast: Recast = { from, to: layout, sources: plan.sources, partial: schema.partial, undescribed };
  for (const note of plan.notes ?? []) run.warn(note);
  async function* recastChunks(): AsyncGenerator<Uint8Array> {
    let room = new Uint8Array(0);
    for await (const old of chunks) {
      const length = (old.length / from.recordLength) * layout.recordLength;
      if (room.length < length) room = new Uint8Array(length);
      const misfits = recastRecords(old, room.subarray(0, length), recast);
      for (const name of plan.lossy ?? []) delete misfits[name];
      warnOfMisfits(misfits, run.warn);
      yield room.subarray(0, length);
    }
  }
  return [
    { layout, chunks: recastChunks() },
    { ...plan, layout },
  ];
}

export function profileFor(name: string): Profile {
  if (AXES.includes(name)) return new AxisProfile();
  return name === 'scan_angle' ? new AngleProfile() : new Profile();
}

/** The points come in `layout`, and are all seen before the plan is made. */
function waitingWriter(
  request: LasRequest,
  layout: RecordLayout,
  known: Quantum[] | undefined,
  writerOf: WriterOf,
): Writer {
  const { run } = request;
  const names = dimensionsOf(layout);
  return {
    layout,
    prepare: (stream, use) =>
      withSpool(layout, run, async (spool) => {
        const profiles = new Map(names.map((name) => [name, profileFor(name)]));
        await spool.fill(stream, (records) => {
          for (const [at, values] of columnsOf(records, layout, names).entries()) profiles.get(names[at])?.add(values);
        });
        const quanta =
          known ?? AXES.map((name, axis) => measuredQuantum(axis, request, profiles.get(name) as AxisProfile));
        const plan = keepsFormat(request) ? planLike(request, quanta) : planFor(profiles, request, quanta);
        const [points, final] = recastTo({ layout, chunks: spool.chunks('writing') }, plan, request);
        return use(points, writerOf(final));
      }),
  };
}

/** A writer whose files hold LAS records. It has a `plan` if that does not depend on the points. */
export function lasRecordWriter(request: LasRequest, writerOf: WriterOf): Writer & { plan?: LasPlan } {
  const { schema, fields = schema.dimensions } = request;
  const quanta = AXES.map((_, axis) => knownQuantum(axis, request));
  const known = quanta.every((quantum) => quantum !== undefined) ? quanta : undefined;
  const direct = (plan: LasPlan): Writer & { plan: LasPlan } => ({
    plan,
    layout: plan.layout,
    prepare: (stream, use) => use(stream, writerOf(plan)),
  });
  if (known && keepsFormat(request)) return direct(planLike(request, known));

  const plan = known && planFromHeaders(request, known);
  if (known && schema.hasRecords && isUniform(request) && schema.changed.every((name) => AXES.includes(name))) {
    const { layout } = planLike(request, known);
    if (!plan) return waitingWriter(request, layout, known, writerOf);
    return {
      plan,
      layout,
      prepare(stream, use) {
        const [points, final] = recastTo(stream, plan, request);
        return use(points, writerOf(final));
      },
    };
  }
  warnOfUndescribed(request);
  return plan ? direct(plan) : waitingWriter(request, looseLayout(fields, schema.layouts), known, writerOf);
}
