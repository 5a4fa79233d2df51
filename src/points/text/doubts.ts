// What speaks against the columns that were taken for x, y and z by their place alone.
import type { Table } from './header.ts';
import { wordsOf } from './names.ts';
import { excerpt } from './read-line.ts';
import { POLAR, SERIAL } from './vocabulary.ts';

function isWhole({ rows }: Table, field: number): boolean {
  return rows.every((row) => /^\d+$/.test(row[field] ?? ''));
}

function hasFractions({ rows }: Table, field: number): boolean {
  return rows.some((row) => /[.,]\d*[1-9]/.test(row[field] ?? ''));
}

function countsRows(table: Table, field: number): boolean {
  const { rows } = table;
  const first = Number(rows[0]?.[field]);
  return rows.length > 2 && isWhole(table, field) && rows.every((row, at) => Number(row[field]) === first + at);
}

/** Whether two columns could be a latitude and then a longitude: small numbers with many decimals. */
function mayBeDegrees({ rows }: Table, [first, second]: readonly number[]): boolean {
  const isWithin = (field: number, limit: number): boolean =>
    rows.every((row) => !(Math.abs(Number.parseFloat(row[field])) > limit)) &&
    rows.some((row) => /[.,]\d{2}\d*[1-9]/.test(row[field] ?? ''));
  return isWithin(first, 90) && isWithin(second, 180);
}

/** The name among those of `guessed` columns that shows the table to hold a scanner's ranges and angles. */
export function polarName(names: readonly string[], guessed: readonly number[]): string | undefined {
  return guessed.map((field) => names[field] ?? '').find((name) => wordsOf(name).some((word) => POLAR.test(word)));
}

/** Why the `guessed` ones of the `axes` may be wrong, to follow "but". `spare` are the numeric columns left over. */
export function doubtAbout(
  table: Table,
  names: readonly string[],
  axes: readonly number[],
  guessed: readonly number[],
  spare: readonly number[],
): string | undefined {
  const isSerial = (field: number): boolean =>
    isWhole(table, field) && (names[field] === '' || wordsOf(names[field] ?? '').some((word) => SERIAL.test(word)));
  const serial = guessed.find(isSerial);
  if (table.header && serial !== undefined) return `column ${serial + 1} looks like a point number`;
  if (!guessed.includes(axes[0]) || !guessed.includes(axes[1])) return undefined;
  if (table.header) {
    if (spare.length > 0) return 'no column is called x or y';
    const [first, second] = axes.map((field) => excerpt(names[field] ?? ''));
    return mayBeDegrees(table, axes)
      ? `${first} and ${second} are unknown names, and may be latitude and longitude`
      : undefined;
  }
  if (spare.length === 0 || !isWhole(table, axes[0])) return undefined;
  const later = [...axes.slice(1), ...spare];
  const areFractional = (from: number): boolean =>
    later.length >= from + 3 && later.slice(from, from + 3).every((field) => hasFractions(table, field));
  if (areFractional(0) || (countsRows(table, axes[0]) && hasFractions(table, spare[0])))
    return 'the first looks like a point number';
  return isWhole(table, axes[1]) && areFractional(1) ? "the first two look like a scan's row and column" : undefined;
}
