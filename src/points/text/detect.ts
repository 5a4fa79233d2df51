// Works out a file's layout from its first lines and the options.

import { PointbinError, type Warn } from '../../base/errors.ts';
import { AXES } from '../dimensions.ts';
import type { ReadOptions } from '../source.ts';
import { hasHemisphereColumns, INNER_BLANKS, isAngle } from './angles.ts';
import { assignColumns, givenFields } from './columns.ts';
import { BLANKS, isComment, splitLiterally } from './fields.ts';
import { findTable, type Table } from './header.ts';
import type { Layout } from './layout.ts';
import { findAxes } from './names.ts';
import { type NumberStyle, parseNumber } from './numbers.ts';
import { detectNumberStyle, detectSeparator, hasSplitDecimals, parseSeparator } from './punctuation.ts';
import { joinLines } from './quotes.ts';
import { excerpt } from './read-line.ts';
import type { Line, TextSample } from './sample.ts';

export interface Detected {
  readonly layout: Layout;
  /** The sampled lines from the first point on. */
  readonly lines: readonly Line[];
}

/** The layout by GRASS's own rules, if it would read the sampled lines. */
function grassLayout(sample: TextSample, literal: string, base: Omit<Layout, keyof NumberStyle>): Layout | undefined {
  const rows = sample.lines.map(({ text }) => splitLiterally(text, literal));
  const whole = rows.filter((row) => row.length >= base.leastFields);
  if (whole.length === 0 || (whole.length < rows.length && !base.ignoreBroken)) return undefined;
  const values = whole.flatMap((row) => [...base.fields.values()].map((field) => row[field]));
  const style = { decimal: '.', grouped: false } as const;
  const reads = values.every((value) => value !== '' && parseNumber(value, style) !== undefined);
  return reads ? { ...base, ...detectNumberStyle(values), literal } : undefined;
}

/** GRASS would stop at a header, so its names may replace the default columns. One in a comment it would pass over. */
function yieldToHeader(given: Map<string, number>, { header }: Table, name: string, warn: Warn): void {
  if (!header || isComment(header.line.text) || !AXES.every((axis, at) => given.get(axis) === at)) return;
  const axes = findAxes(header.names);
  if (axes.includes(-1) || axes.every((field, at) => field === at)) return;
  for (const axis of AXES) given.delete(axis);
  warn(`${name}: x, y and z are taken from the columns that the header names; use skip= to go by their numbers`);
}

/** Names with spaces in them, or empty cells, leave no way to match space-separated names to their values. */
function checkNamesFit({ header, width, rows }: Table, name: string): void {
  if (!header || rows.length === 0 || header.names.length <= width || width < AXES.length) return;
  if (rows.some((row) => row.length >= header.names.length) || Math.max(...findAxes(header.names)) < AXES.length)
    return;
  const problem = `has ${header.names.length} names for ${width} columns`;
  throw new PointbinError('BAD_DATA', `${name}: line ${header.line.number}: ${problem}; name them with \`columns\``);
}

function numberStyle(
  table: Table,
  fields: Layout['fields'],
  options: ReadOptions,
  name: string,
  warn: Warn,
): NumberStyle {
  const values = table.rows.flatMap((row) => [...fields.values()].map((field) => row[field] ?? ''));
  const { doubt, ...style } = detectNumberStyle(values, options.decimal);
  if (doubt === undefined) return style;
  const problem = `${name}: the comma in ${excerpt(doubt)} could be a decimal mark or group thousands`;
  // Grouping leaves the numbers under a thousand bare, while a fixed number of decimals leaves none.
  const isBare = (row: string[]): boolean => AXES.some((axis) => /^-?\d{1,3}$/.test(row[fields.get(axis) as number]));
  if (table.rows.some(isBare) && options.dialect !== 'grass') {
    throw new PointbinError('BAD_DATA', `${problem}; say which with \`decimal: ','\` or \`decimal: '.'\``);
  }
  warn(
    `${problem}; it is read as a decimal mark${options.dialect === 'grass' ? '' : ", unless you give `decimal: '.'`"}`,
  );
  return style;
}

function angleStyle({ rows, lines }: Table, fields: Layout['fields']): Pick<Layout, 'angles' | 'isIrregular'> {
  const [x, y] = [fields.get('x') as number, fields.get('y') as number];
  if (hasHemisphereColumns(rows, x, y)) return { angles: 'apart', isIrregular: true };
  const hasAngles = rows.some((row) => isAngle(row[x] ?? '') || isAngle(row[y] ?? ''));
  return {
    angles: hasAngles ? 'joined' : undefined,
    isIrregular: lines.some(({ text }) => text.search(INNER_BLANKS) >= 0),
  };
}

function checkCommas({ rows, header, lines }: Table, options: ReadOptions, name: string): void {
  const isSettled = options.decimal === '.' || (options.decimal === undefined && options.columns !== undefined);
  if (isSettled || rows.length === 0 || !hasSplitDecimals(rows, header?.names.length)) return;
  const problem = `the commas in ${excerpt(lines[0].text)} seem to be both separators and decimal marks`;
  const remedy = "save it with another separator, or give `decimal: '.'` if these are whole numbers";
  throw new PointbinError('BAD_DATA', `${name}: line ${lines[0].number}: ${problem}; ${remedy}`);
}

export function detectLayout(sample: TextSample, options: ReadOptions, name: string, warn: Warn): Detected {
  const isGrass = options.dialect === 'grass';
  const { encoding } = sample;
  const ignoreBroken = options.ignoreBroken ?? false;
  const typed = options.separator === undefined ? undefined : parseSeparator(options.separator, isGrass);
  const given = givenFields(options.columns ?? (isGrass ? AXES : []));
  // In a set of separators, spaces are padding, unless there is nothing else.
  const separators =
    typed?.replace(/^\s* \s*$/, BLANKS).replace(/ (?=.)|(?<=.) /g, '') ?? detectSeparator(sample.lines);
  const common = { encoding, separators, ignoreBroken, isGrass };
  if (isGrass) {
    const leastFields = Math.max(AXES.length, Math.max(...given.values()) + 1);
    const layout = grassLayout(sample, typed ?? '|', { ...common, fields: given, leastFields, hasCounts: false });
    if (layout) return { layout, lines: sample.lines };
  }

  const table = findTable({ ...sample, lines: joinLines(sample.lines, separators) }, separators);
  if (isGrass) yieldToHeader(given, table, name, warn);
  if (separators === BLANKS && !given.has('x')) checkNamesFit(table, name);
  if (separators === ',') checkCommas(table, options, name);
  const fields = assignColumns(table, given, name, warn);
  const needed = [...AXES.map((axis) => fields.get(axis) as number), ...(isGrass ? given.values() : [])];
  const layout: Layout = {
    ...common,
    ...numberStyle(table, fields, options, name, warn),
    ...angleStyle(table, fields),
    fields,
    leastFields: Math.max(...needed) + 1,
    header: table.header?.line.text.trim(),
    hasCounts: table.hasCounts,
  };
  // Lines that are neither points nor a header are left to fail, and say why.
  return {
    layout,
    lines: table.lines.length > 0 || table.header || sample.lines[0]?.text === '0' ? table.lines : sample.lines,
  };
}
