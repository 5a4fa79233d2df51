import { formatNumber, plural } from '../base/format.ts';
import type { Comparison, FieldComparison, Unmatched } from '../jobs/diff/result.ts';
import type { BandComparison } from '../raster/compare.ts';
import { printable } from './terminal.ts';

/** In full, as two values may differ in their last digit. */
const shown = (value: number | null): string => `${value ?? 'none'}`;

function tallyLine({ name, differing, nullInOne, largest }: FieldComparison | BandComparison, noun: string): string {
  const details = [
    differing > nullInOne && `by at most ${Number(largest.toPrecision(6))}`,
    nullInOne > 0 && `${plural(nullInOne, noun)} with a value in only one`,
  ];
  return [`${name}: ${plural(differing, noun)} ${differing === 1 ? 'differs' : 'differ'}`, ...details]
    .filter(Boolean)
    .join(', ');
}

function fieldLines(field: FieldComparison): string[] {
  const places = field.first.map(({ point, a, b }) => `  point ${point}: ${shown(a)} | ${shown(b)}`);
  return field.differing > 0 ? [tallyLine(field, 'point'), ...places] : [];
}

function bandLines(band: BandComparison): string[] {
  const hasLevels = band.first.some(({ level }) => level > 0);
  const places = band.first.map(({ level, row, col, x, y, a, b }) => {
    const place = `${hasLevels ? `level ${level}, ` : ''}row ${row}, column ${col}`;
    return `  ${place} (${formatNumber(x)}, ${formatNumber(y)}): ${shown(a)} | ${shown(b)}`;
  });
  return band.differing > 0 ? [tallyLine(band, 'cell'), ...places] : [];
}

function unmatchedLines({ count, first }: Unmatched, name: string): string[] {
  const places = first.map(({ point, values }) => {
    const pairs = Object.entries(values).map(([field, value]) => `${field}=${shown(value)}`);
    return `  point ${point}: ${pairs.join(' ')}`;
  });
  return count > 0 ? [`only in ${name}: ${plural(count, 'point')}`, ...places] : [];
}

export function diffText(comparison: Comparison): string {
  const { names, header } = comparison;
  const data =
    comparison.kind === 'raster'
      ? comparison.bands.flatMap(bandLines)
      : [
          ...comparison.fields.flatMap(fieldLines),
          ...(comparison.unmatched ?? []).flatMap((side, at) => unmatchedLines(side, names[at])),
        ];
  const lines = [names.join(' | '), ...header.map(({ field, a, b }) => `${field}: ${a} | ${b}`), ...data];
  return lines.map((line) => `${printable(line)}\n`).join('');
}
