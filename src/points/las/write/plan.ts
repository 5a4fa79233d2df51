// Which fields a LAS file gets. A dimension that has no field in the point format goes into extra bytes. One that does
// not fit its field keeps there what does fit, and has a whole copy in extra bytes.
import { PointbinError } from '../../../base/errors.ts';
import { AXES } from '../../dimensions.ts';
import type { RecordShape } from '../../laz/compression.ts';
import type { Field, FieldType, RecordLayout } from '../../records/layout.ts';
import { packedLayout, wideDimensions } from '../../records/pack.ts';
import { fateOfMisfits, storedRange } from '../../records/write-columns.ts';
import type { Schema } from '../../write/schema.ts';
import { BASE_RECORD_LENGTHS, FIRST_EXTENDED_FORMAT } from '../point-formats.ts';
import { chooseFormat, fieldsOfFormat, type LasRequest, RICHEST_FORMAT, versionFor } from './format.ts';
import { ANGLE_STEP, AngleProfile, fitsField, type Needs } from './profile.ts';
import type { Quantum } from './quantise.ts';

export interface LasPlan {
  readonly minorVersion: number;
  readonly pointFormat: number;
  readonly layout: RecordLayout;
  /** The extra bytes to describe; absent where the input's own description holds. */
  readonly extras?: readonly Field[];
}

export interface NewPlan extends LasPlan {
  /** The dimension of each of the extra bytes that goes by another name. */
  readonly sources: Readonly<Record<string, string>>;
  /** The standard fields that lose values, and all that the user has to be told. */
  readonly lossy: readonly string[];
  readonly notes: readonly string[];
}

const WHOLE_TYPES: readonly FieldType[] = ['uint8', 'int8', 'uint16', 'int16', 'uint32', 'int32'];
const NAME_BYTES = 32;
/** As many descriptions as a VLR holds. */
const MOST_EXTRAS = 341;

export function shapeOfPlan({ pointFormat, layout }: LasPlan): RecordShape {
  return { pointFormat, recordLength: layout.recordLength };
}

/** A standard field cannot say "none". A point that names no return is the first of one. */
export function lasLayout(
  pointFormat: number,
  { recordLength, fields }: RecordLayout,
  quanta: readonly Quantum[],
  { layouts, changed, extraScales }: Schema,
): RecordLayout {
  const fallbacks = fieldsOfFormat(pointFormat).map(({ name }) => [
    name,
    Number(name === 'return_number' || name === 'number_of_returns'),
  ]);
  return {
    recordLength,
    fields: fields.map((field, at) => ({ ...field, ...quanta[at] })),
    fallbacks: Object.fromEntries(fallbacks),
    wide: wideDimensions(layouts),
    edited: changed,
    extraScaled: extraScales && [...extraScales.keys()],
  };
}

/** The first input's records, on the lattice of `quanta`. */
export function planLike(request: LasRequest, quanta: readonly Quantum[]): LasPlan {
  const { pointFormat, layout } = (request.schema.las as NonNullable<Schema['las']>).header;
  return {
    minorVersion: versionFor(pointFormat, request),
    pointFormat,
    layout: lasLayout(pointFormat, layout, quanta, request.schema),
  };
}

/** As all inputs store the dimension, if they agree and that serves; or else the least type that loses nothing. */
function storageFor(
  name: string,
  need: Needs,
  { layouts, changed, partial, ratios, extraScales }: Schema,
): Omit<Field, 'name' | 'at'> {
  const scale = extraScales?.get(name);
  if (scale !== undefined) {
    const type = ratios?.includes(name) && 1 / scale < 2 ** 15 - 1 ? 'int16' : 'int32';
    return { type, scale, noData: storedRange({ type })[0] };
  }
  if (ratios?.includes(name)) return { type: 'float32' };
  const lacking = { ...need, hasMissing: need.hasMissing || partial?.includes(name) === true };
  const stored = layouts
    .flatMap(({ fields }) => fields.filter((field) => field.name === name))
    .map(({ type, scale, offset, noData }) => ({ type, scale, offset, noData }));
  const isShared = new Set(stored.map((field) => JSON.stringify(field))).size === 1 && stored[0].type !== 'float16';
  if (isShared && !changed.includes(name) && fitsField(lacking, stored[0])) return stored[0];
  return { type: WHOLE_TYPES.find((type) => fitsField(lacking, { type })) ?? 'float64' };
}

/** `wanted`, cut to the room that a name has, and numbered if it is taken. */
function freeName(wanted: string, taken: Set<string>): string {
  for (let use = 1; ; use++) {
    const [letters, ending] = [[...wanted.replaceAll('\0', ' ').trim()], use > 1 ? `_${use}` : ''];
    while (Buffer.byteLength(letters.join('') + ending) > NAME_BYTES) letters.pop();
    const name = letters.join('') + ending;
    if (taken.has(name)) continue;
    taken.add(name);
    return name;
  }
}

/** The step that scan angles are rounded to, if any are. */
function angleRounding(need: Needs, pointFormat: number): string | undefined {
  if (pointFormat < FIRST_EXTENDED_FORMAT) return need.isWhole ? undefined : 'whole degrees';
  return need instanceof AngleProfile && need.isBetweenSteps ? `steps of ${ANGLE_STEP} degrees` : undefined;
}

export function planFor(needs: ReadonlyMap<string, Needs>, request: LasRequest, quanta: readonly Quantum[]): NewPlan {
  const { schema } = request;
  const pointFormat = chooseFormat(needs, request);
  const standard = fieldsOfFormat(pointFormat);
  const taken = new Set(standard.map(({ name }) => name));
  const [lossy, notes, homeless]: string[][] = [[], [], []];
  const wanted: { name: string; source: string; field?: Field }[] = [];
  for (const [name, need] of needs) {
    if (AXES.includes(name)) continue;
    const field = standard.find((any) => any.name === name);
    if (!field) {
      const isStandard = fieldsOfFormat(RICHEST_FORMAT).some((any) => any.name === name);
      // A field of another format is not worth its bytes where it is never set.
      if (isStandard && !(need.min < 0 || need.max > 0)) continue;
      if (isStandard) homeless.push(name);
      wanted.push({ name, source: name });
      continue;
    }
    // An edit that does not fit is refused when it is written.
    if (schema.changed.includes(name)) continue;
    const rounding = name === 'scan_angle' ? angleRounding(need, pointFormat) : undefined;
    const hasMissing = need.hasMissing && !schema.partial?.includes(name);
    const fits = fitsField({ ...need, hasMissing, isWhole: need.isWhole || name === 'scan_angle' }, field);
    if (!fits) wanted.push({ name: `${name}_exact`, source: name, field });
    else if (rounding) notes.push(`scan_angle is rounded to ${rounding}, as point format ${pointFormat} stores it`);
    if (!fits || rounding) lossy.push(name);
  }
  if (wanted.length > MOST_EXTRAS)
    throw new PointbinError(
      'LIMIT',
      `LAS describes at most ${MOST_EXTRAS} extra dimensions; pick some with \`fields\``,
    );

  const sources: Record<string, string> = {};
  // The copies come last, so that the inputs' own extra bytes keep their names and their order.
  const named = wanted
    .sort((a, b) => Number(a.field !== undefined) - Number(b.field !== undefined))
    .map(({ name: asked, source, field }) => {
      const name = freeName(asked, taken);
      if (name !== source) sources[name] = source;
      if (field) {
        const problem = `some values of ${source} do not fit point format ${pointFormat}`;
        notes.push(`${problem}: ${fateOfMisfits(field)}; the extra dimension ${name} has them all as they were`);
      } else if (name !== source)
        notes.push(`"${source}" is written as "${name}": a name in LAS has ${NAME_BYTES} bytes`);
      return { name, ...storageFor(source, needs.get(source) as Needs, schema) };
    });
  if (homeless.length > 0) {
    const problem = `point format ${pointFormat} has no field for ${homeless.join(', ')}`;
    notes.push(`${problem}, so extra bytes hold the values; to drop them, name the others in \`fields\``);
  }
  const { recordLength, fields: extras } = packedLayout(named, BASE_RECORD_LENGTHS[pointFormat]);
  const layout = lasLayout(pointFormat, { recordLength, fields: [...standard, ...extras] }, quanta, schema);
  return { minorVersion: versionFor(pointFormat, request), pointFormat, layout, extras, sources, lossy, notes };
}
