// Decides what an array means as points.

import { PointbinError, type Warn } from '../../base/errors.ts';
import { AXES } from '../dimensions.ts';
import { standardFields } from '../las/point-formats.ts';
import { type Field, withUniqueNames } from '../records/layout.ts';
import type { SourceContext } from '../source.ts';
import { givenFields } from '../text/columns.ts';
import { dimensionName, findAxes } from '../text/names.ts';
import { type NpyHeader, product } from './header.ts';

/** A run of records in the file, one for each point, that holds some of their fields. */
export interface NpyPlane {
  readonly offset: number;
  readonly recordLength: number;
  readonly fields: readonly Field[];
}

/** A coordinate that is an index into a grid: it goes up every `stride` points, and starts again at `size`. */
export interface IndexAxis {
  readonly name: string;
  readonly stride: number;
  readonly size: number;
}

export interface Arrangement {
  readonly count: number;
  readonly planes: readonly NpyPlane[];
  readonly indices: readonly IndexAxis[];
}

/** Up to this many columns are always a list of points. */
const SURE_WIDTH = 8;
/** Up to this many are a list if the array is also long. */
const WIDEST_LIST = 32;
const LONG = 4;
/** A grid that is this many times as long as wide may well be a list. */
const VERY_LONG = 100;
const VECTOR_NAME = /^(xyz|pos|positions?|points?|coords?|coordinates)_([012])$/i;

/** The bytes in which laspy leaves LAS flags packed, and their place in a LAS record. */
const PACKED_BYTES: ReadonlyMap<string, number> = new Map([
  ['flag_byte', 14],
  ['bit_fields', 14],
  ['raw_classification', 15],
  ['classification_flags', 15],
]);

function unpackFlags(fields: readonly Field[]): Field[] {
  const pointFormat = fields.some(({ name }) => name === 'classification_flags') ? 6 : 0;
  const flags = standardFields(pointFormat, [], []).filter(
    ({ name, bits }) => bits && !fields.some((any) => any.name === name),
  );
  return fields.flatMap(({ name, type, at }) =>
    flags.filter((flag) => type === 'uint8' && flag.at === PACKED_BYTES.get(name)).map((flag) => ({ ...flag, at })),
  );
}

/** The fields of a structured array under the names of their dimensions. */
function nameFields(fields: readonly Field[]): Field[] {
  const names = fields.map(({ name }) => name.replace(VECTOR_NAME, (_, __, axis) => AXES[axis]));
  const axes = findAxes(names);
  const named = fields.map((field, at) => ({ ...field, name: AXES[axes.indexOf(at)] ?? dimensionName(names[at]) }));
  return withUniqueNames([...named, ...unpackFlags(named)]);
}

function hasAxes(fields: readonly Field[]): boolean {
  return AXES.every((axis) => fields.some(({ name }) => name === axis));
}

function wholeRecords({ shape, dataOffset, itemSize }: NpyHeader, fields: readonly Field[]): Arrangement {
  return { count: product(shape), planes: [{ offset: dataOffset, recordLength: itemSize, fields }], indices: [] };
}

/** A point for each element, at x = its first index, y = its second and z = its third, or its value in 2D. */
function asGrid(npy: NpyHeader, values: readonly Field[]): Arrangement {
  const { shape, isFortran } = npy;
  const indices = shape.map((size, axis) => {
    const faster = isFortran ? shape.slice(0, axis) : shape.slice(axis + 1);
    return { name: AXES[axis], size, stride: product(faster) };
  });
  const fields = values.filter(({ name }) => !indices.some((index) => index.name === name));
  const lacksZ = shape.length === 2 && !fields.some(({ name }) => name === 'z');
  return { ...wholeRecords(npy, lacksZ ? [{ ...values[0], name: 'z' }, ...fields] : fields), indices };
}

/** The fields that `columns` picks from `all`, then the rest. Axes that it does not name take the first of those. */
function pickColumns(all: readonly Field[], given: ReadonlyMap<string, number>, name: string): Field[] {
  const taken = [...given.values()];
  const lacking = AXES.filter((axis) => !given.has(axis));
  if (taken.some((column) => column >= all.length) || new Set(taken).size + lacking.length > all.length) {
    throw new PointbinError('BAD_OPTION', `${name}: has ${all.length} columns, too few for x, y, z and \`columns\``);
  }
  const rest = all
    .filter((_, column) => !taken.includes(column))
    .map((field, at) => ({ ...field, name: lacking[at] ?? field.name }));
  return withUniqueNames([...[...given].map(([dimension, column]) => ({ ...all[column], name: dimension })), ...rest]);
}

/** A plain array as a list whose columns run along `axis`, the first or the last. */
function asList(npy: NpyHeader, axis: number, given: ReadonlyMap<string, number>, name: string): Arrangement {
  const { shape, itemSize, dataOffset } = npy;
  const count = product(shape.toSpliced(axis, 1));
  const width = shape[axis];
  if (width > 2 ** 12) throw new PointbinError('UNSUPPORTED', `${name}: has ${width} columns, too many for points`);
  const columns = Array.from({ length: width }, (_, at) => ({
    ...npy.fields[0],
    name: `column${at + 1}`,
    at: at * itemSize,
  }));
  const fields = pickColumns(columns, given, name);
  if (npy.isFortran === (axis === 0)) {
    return { count, planes: [{ offset: dataOffset, recordLength: width * itemSize, fields }], indices: [] };
  }
  const plane = (field: Field): NpyPlane => ({
    offset: dataOffset + field.at * count,
    recordLength: itemSize,
    fields: [{ ...field, at: 0 }],
  });
  return { count, planes: fields.map(plane), indices: [] };
}

/** The axis along which the columns of a plain array run, or undefined for a grid. */
function columnAxis(shape: readonly number[], place: string, warn: Warn): number | undefined {
  const [rows, width] = [product(shape.slice(0, -1)), shape.at(-1) as number];
  if (shape.length === 3) {
    if (width === 3 && rows > WIDEST_LIST)
      warn(`${place} is read as a grid; give \`columns: ['x', 'y', 'z']\` if it holds points`);
    return undefined;
  }
  if (rows >= 3 && rows <= 4 && width > WIDEST_LIST) return 0;
  if (width === 2 && rows > WIDEST_LIST) {
    throw new PointbinError('BAD_DATA', `${place} has no z; add one, or give \`columns: ['value']\` if it is a grid`);
  }
  if (width < 3 || width > WIDEST_LIST || (width > SURE_WIDTH && rows < LONG * width)) {
    const [short, long] = [Math.min(rows, width), Math.max(rows, width)];
    if (short >= 3 && long >= short * (rows <= SURE_WIDTH ? LONG : VERY_LONG))
      warn(`${place} is read as a grid; give \`columns: ['x', 'y', 'z']\` if it holds points`);
    return undefined;
  }
  if (width > SURE_WIDTH || (width > 4 && rows < LONG * width)) {
    warn(`${place} is read as a point in each row; give \`columns: ['value']\` if it is a grid`);
  }
  return 1;
}

export function arrange(npy: NpyHeader, name: string, { options, warn }: SourceContext): Arrangement {
  const { shape } = npy;
  const place = `${name}: the array of shape (${shape.join(', ')})`;
  const given = givenFields(options.columns ?? []);
  const canBeGrid = shape.length === 2 || shape.length === 3;
  if (npy.isStructured) {
    const fields = given.size > 0 ? pickColumns(npy.fields, given, name) : nameFields(npy.fields);
    if (hasAxes(fields)) return wholeRecords(npy, fields);
    // Indices must not take the place of coordinates that the array has.
    if (canBeGrid && !fields.some((field) => field.name === 'x' || field.name === 'y')) return asGrid(npy, fields);
    const problem = `has no x, y and z among its fields (${fields.map((field) => field.name).join(', ')})`;
    throw new PointbinError(
      'BAD_DATA',
      `${place} ${problem}; name them in order with \`columns\``.replace(/\p{C}/gu, '?'),
    );
  }
  const isToldGrid = given.size === 1 && given.has('value');
  if (given.size > 0 && !isToldGrid && shape.length > 0) {
    return asList(
      npy,
      shape.length === 2 && shape[0] <= WIDEST_LIST && shape[1] > WIDEST_LIST ? 0 : shape.length - 1,
      given,
      name,
    );
  }
  if (!canBeGrid)
    throw new PointbinError('BAD_DATA', `${place} is neither N x 3 or wider, nor a 2D or 3D grid; reshape it`);
  const axis = isToldGrid ? undefined : columnAxis(shape, place, warn);
  return axis === undefined ? asGrid(npy, [{ ...npy.fields[0], name: 'value' }]) : asList(npy, axis, given, name);
}
