// Decides which column holds which dimension.

import { PointbinError, type Warn } from '../../base/errors.ts';
import { AXES } from '../dimensions.ts';
import type { TextOptions } from '../source.ts';
import { axisByHemisphere, isAngle } from './angles.ts';
import { doubtAbout, polarName } from './doubts.ts';
import type { Table } from './header.ts';
import { axisCandidates, dimensionName, findAxes } from './names.ts';
import { isMissingValue, isNumber } from './numbers.ts';
import { excerpt } from './read-line.ts';

/** Further columns are not offered as dimensions, though `columns` can name one. */
const MOST_COLUMNS = 256;
const LAST_COLUMN = 100_000;
/** What follows x, y and z in a .pts file, by the number of columns. */
const PTS_COLUMNS: Readonly<Record<number, readonly string[]>> = {
  4: ['intensity'],
  6: ['red', 'green', 'blue'],
  7: ['intensity', 'red', 'green', 'blue'],
};
const REMEDY = 'name the columns with `columns`, such as x=2,y=3,z=4';

/** The fields that the `columns` option gives. In a list, "-", "_" or nothing passes over a column. */
export function givenFields(columns: NonNullable<TextOptions['columns']>): Map<string, number> {
  const entries: [string, number][] = Array.isArray(columns)
    ? columns.map((name, at) => [name, at + 1])
    : Object.entries(columns);
  const named = entries.filter(([name, column]) => !/^[-_]?$/.test(name) && column !== undefined);
  const axes = findAxes(named.map(([name]) => name));
  const fields = new Map<string, number>();
  for (const [at, [name, column]] of named.entries()) {
    if (!Number.isInteger(column) || column < 1 || column > LAST_COLUMN) {
      throw new PointbinError('BAD_OPTION', `the column of ${name} must be from 1 to ${LAST_COLUMN}, not ${column}`);
    }
    const dimension = AXES[axes.indexOf(at)] ?? dimensionName(name);
    if (fields.has(dimension)) throw new PointbinError('BAD_OPTION', `\`columns\` names ${dimension} twice`);
    fields.set(dimension, column - 1);
  }
  return fields;
}

/** The columns that hold numbers, or nothing so far. Labels and dates are left out. */
function numericColumns({ rows, header, width }: Table): number[] {
  const count = Math.min(Math.max(width, header?.names.length ?? 0, AXES.length), MOST_COLUMNS);
  return Array.from({ length: count }, (_, column) => column).filter((column) => {
    const values = rows.map((row) => row[column] ?? '').filter((value) => !isMissingValue(value));
    if (values.length === 0) return Boolean(header?.names[column]) || (column > 0 && column < AXES.length);
    return values.filter(isNumber).length * 2 >= values.length;
  });
}

/** A name for each column, or none. */
function columnNames(table: Table): readonly string[] {
  const { header, width, hasCounts, lines } = table;
  if (!header) return hasCounts && width in PTS_COLUMNS ? [...AXES, ...PTS_COLUMNS[width]] : [];
  // R writes quoted row names, and no name above them.
  const hasRowNames = width === header.names.length + 1 && lines.every(({ text }) => text.startsWith('"'));
  return hasRowNames && !/^"[^"]*"."/.test(lines[0].text) ? ['', ...header.names] : header.names;
}

/** Finds the axes that are -1 in `known` among the columns that are left. */
function completeAxes(known: number[], spare: number[], table: Table, place: string, warn: Warn): number[] {
  const lacking = AXES.filter((_, axis) => known[axis] < 0);
  if (lacking.length === 0) return known;
  // With too few numbers, the first line is left to fail and say why.
  if (lacking.length === AXES.length && spare.length < AXES.length) return [0, 1, 2];
  if (lacking.length < AXES.length && lacking.length !== spare.length) {
    const among = table.header ? ` in ${excerpt(table.header.line.text)}` : '';
    const problem = `cannot tell which column is ${lacking.join(' or ')}${among}`;
    throw new PointbinError('BAD_DATA', `${place}: ${problem}; ${REMEDY}`);
  }
  const names = columnNames(table);
  const guessed = spare.slice(0, lacking.length);
  const polar = known[0] < 0 && known[1] < 0 && polarName(names, guessed.slice(0, 2));
  if (polar) {
    const problem = `${excerpt(polar)} is no x or y: these seem to be ranges and angles`;
    throw new PointbinError('BAD_DATA', `${place}: ${problem}; export Cartesian coordinates, or ${REMEDY}`);
  }
  let next = 0;
  const axes = known.map((field) => (field < 0 ? guessed[next++] : field));
  const doubt = doubtAbout(table, names, axes, guessed, spare.slice(lacking.length));
  const reading = `columns ${axes.map((field) => field + 1).join(', ')} are read as x, y, z`;
  if (doubt) warn(`${place}: ${reading}, but ${doubt}; if that is wrong, ${REMEDY}`);
  return axes;
}

/** The columns that the header names for each axis; or failing that, those whose hemispheres show the axis. */
function candidatesFor(table: Table, names: readonly string[], numeric: readonly number[]): number[][] {
  return axisCandidates(names).map((fields, at) => {
    const withNumbers = fields.filter((field) => numeric.includes(field));
    if (fields.length > 0) return withNumbers.length > 0 ? withNumbers : fields;
    return numeric.filter((field) => axisByHemisphere(table.rows, field) === AXES[at]);
  });
}

/** The field of each dimension: x, y and z, then the others that are `given` or hold numbers. */
export function assignColumns(table: Table, given: Map<string, number>, name: string, warn: Warn): Map<string, number> {
  const place = `${name}: line ${(table.header?.line ?? table.lines[0])?.number ?? 1}`;
  const taken = new Set(given.values());
  const names = columnNames(table).map((label, field) => (taken.has(field) ? '' : label));
  const numeric = numericColumns(table).filter((field) => !taken.has(field));
  const candidates = candidatesFor(table, names, numeric);
  const known = AXES.map((axis, at) => given.get(axis) ?? candidates[at][0] ?? -1);
  const doubtful = candidates.findIndex((fields, at) => fields.length > 1 && !given.has(AXES[at]));
  if (doubtful >= 0) {
    const [first, second] = candidates[doubtful].map((field) =>
      names[field] ? excerpt(names[field]) : `column ${field + 1}`,
    );
    warn(`${place}: ${first} is read as ${AXES[doubtful]}, but ${second} could be too; if that is wrong, ${REMEDY}`);
  }
  const spare = numeric.filter((field) => !known.includes(field));
  const axes = completeAxes(known, spare, table, place, warn);
  const fields = new Map<string, number>([...AXES.map((axis, at) => [axis, axes[at]] as const), ...given]);
  for (const field of numeric.filter(
    (any) => !axes.includes(any) && !table.rows.some((row) => isAngle(row[any] ?? '')),
  )) {
    const choices = [dimensionName(names[field] ?? ''), `column${field + 1}`];
    const dimension = choices.find((choice) => choice !== '' && !fields.has(choice));
    if (dimension) fields.set(dimension, field);
  }
  return fields;
}
