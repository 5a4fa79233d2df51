import { type ByteSource, dataViewOf } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { FIELD_SIZES, type Field, type FieldType } from '../records/layout.ts';
import { type Literal, parseLiteral } from './literal.ts';

export interface NpyHeader {
  readonly version: string;
  readonly shape: readonly number[];
  readonly isFortran: boolean;
  readonly isStructured: boolean;
  readonly itemSize: number;
  /** Text, padding and other fields that are not real numbers are left out. That of a plain array has no name. */
  readonly fields: readonly Field[];
  readonly dataOffset: number;
}

const LONGEST_HEADER = 2 ** 20;
const LARGEST_ITEM = 2 ** 20;
const MOST_FIELDS = 4096;
/** Booleans are bytes; dates and durations are counts of their unit. */
const KINDS: Readonly<Record<string, string>> = { f: 'float', i: 'int', u: 'uint', b: 'uint', M: 'int', m: 'int' };
const NOT_A_TIME = -(2 ** 63);

function isShape(value: Literal | undefined): value is number[] {
  return Array.isArray(value) && value.every((size) => Number.isSafeInteger(size));
}

export function product(sizes: readonly number[]): number {
  return sizes.reduce((total, size) => total * size, 1);
}

/**
 * Lays out a `descr`. The items of a sub-array are NAME_0, NAME_1 and so on. Nested records are flattened; where two
 * have a field of one name, each is PARENT_NAME.
 */
function layOut(descr: Literal | undefined, file: string): Pick<NpyHeader, 'fields' | 'itemSize'> {
  const fields: Field[] = [];
  const parents: string[] = [];
  let at = 0;
  let visited = 0;
  const refuse = (what: string): PointbinError =>
    new PointbinError('UNSUPPORTED', `${file}: holds ${what}; save a plain or structured array of numbers`);

  function addScalar(code: string, name: string): void {
    if (/^.?O/.test(code)) throw refuse('pickled Python objects');
    const [, order, kind, digits] = /^([<>|=]?)([a-zA-Z])(\d+)(\[\w+\])?$/.exec(code) ?? [];
    if (!kind) throw refuse(`the unknown type ${JSON.stringify(code.slice(0, 20))}`);
    const size = Number(digits) * (kind === 'U' ? 4 : 1);
    const type = `${KINDS[kind]}${size * 8}`;
    if (type in FIELD_SIZES)
      fields.push({
        name,
        type: type as FieldType,
        at,
        isBigEndian: order === '>',
        ...(/[Mm]/.test(kind) && { noData: NOT_A_TIME }),
      });
    at += size;
  }

  function add(type: Literal | undefined, name: string): void {
    if (++visited > MOST_FIELDS || at > LARGEST_ITEM) throw refuse('records that are too large to be points');
    if (typeof type === 'string') addScalar(type, name);
    else if (Array.isArray(type)) {
      const first = fields.length;
      for (const member of type) addMember(member);
      for (let index = first; index < fields.length; index++) parents[index] ??= name;
    } else throw refuse('no valid "descr"');
  }

  function addMember(member: Literal): void {
    const [label, type, shape = []] = Array.isArray(member) ? member : [];
    // A field that has a title is named by a pair.
    const name = Array.isArray(label) ? label[1] : label;
    if (typeof name !== 'string' || !isShape(shape)) throw refuse('no valid "descr"');
    for (let index = 0; index < product(shape); index++) add(type, product(shape) > 1 ? `${name}_${index}` : name);
  }

  add(descr, '');
  if (at > LARGEST_ITEM) throw refuse('records that are too large to be points');
  if (fields.length === 0) throw refuse('no real numbers of up to 64 bits');
  const isShared = ({ name }: Field): boolean => fields.filter((other) => other.name === name).length > 1;
  const named = fields.map((field, index) =>
    parents[index] && isShared(field) ? { ...field, name: `${parents[index]}_${field.name}` } : field,
  );
  return { fields: named, itemSize: at };
}

export async function readNpyHeader(bytes: ByteSource): Promise<NpyHeader> {
  const { name } = bytes;
  const damaged = (why: string): PointbinError =>
    new PointbinError('BAD_DATA', `${name}: the NumPy header ${why}; fetch or save the file again`);
  const start = await bytes.read(0, 12);
  if (start.length < 12) throw damaged(`is cut short at byte ${start.length}`);
  const [major, minor] = start.subarray(6);
  if (major < 1 || major > 3) {
    throw new PointbinError('UNSUPPORTED', `${name}: is .npy version ${major}.${minor}; save it as version 1, 2 or 3`);
  }
  const [offset, length] =
    major === 1 ? [10, dataViewOf(start).getUint16(8, true)] : [12, dataViewOf(start).getUint32(8, true)];
  if (length > LONGEST_HEADER) throw damaged(`claims ${length} bytes`);
  const text = await bytes.read(offset, length);
  if (text.length < length) throw damaged(`is cut short at byte ${offset + text.length}`);
  const entries = parseLiteral(Buffer.from(text).toString(major === 3 ? 'utf8' : 'latin1'), name);
  const [descr, isFortran, shape] = ['descr', 'fortran_order', 'shape'].map((key) =>
    entries instanceof Map ? entries.get(key) : undefined,
  );
  if (typeof isFortran !== 'boolean' || !isShape(shape)) throw damaged('lacks a valid "shape" or "fortran_order"');
  const isStructured = Array.isArray(descr);
  const version = `${major}.${minor}`;
  return { version, shape, isFortran, isStructured, ...layOut(descr, name), dataOffset: offset + length };
}
