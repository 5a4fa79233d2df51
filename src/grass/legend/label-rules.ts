// The labels of r.category: from rules, or from a format.
import { formatF } from '../../base/printf.ts';
import { parseValue } from '../../raster/ascii/words.ts';
import type { Labels } from '../../raster/legend/legend.ts';
import type { RuleLine } from './rule-lines.ts';

function unquoted(field: string): string {
  const text = field.trim();
  return /^".*"$/s.test(text) ? text.slice(1, -1).replaceAll('""', '"') : text;
}

function numberIn(field: string | undefined): number | undefined {
  const value = field?.trim() ? parseValue(unquoted(field)) : undefined;
  return Number.isFinite(value) ? value : undefined;
}

/** Each line is a value and its label, or the two ends of a range and theirs. */
export function parseLabelRules(lines: readonly RuleLine[], separator: string): Labels {
  const labels: Labels = {};
  for (const { text, refuse } of lines) {
    const fields = text.split(separator);
    while (fields.length > 2 && fields[fields.length - 1].trim() === '') fields.pop();
    const [low, high] = [numberIn(fields[0]), fields.length > 2 ? numberIn(fields[1]) : undefined];
    if (low === undefined || fields.length < 2) {
      const form = `a value and a label with ${JSON.stringify(separator)} between them`;
      refuse(`"${text.slice(0, 40)}" is not ${form}; set separator=, and start a heading with #`);
    }
    const key = high === undefined || high === low ? `${low}` : `${low}:${high}`;
    const label = unquoted(fields.slice(high === undefined ? 1 : 2).join(separator));
    if (label) labels[key] = label;
    else delete labels[key];
  }
  return labels;
}

/** $1 and $2 are the value under two scales and offsets, "$1.2" has two decimals, and "$?s$$" is s unless that was 1. */
export function formatLabel(
  format: string,
  value: number,
  [scale1, offset1, scale2, offset2]: readonly number[],
): string {
  let last = value;
  return format.replace(/\$(?:\$|([12])(?:\.(\d))?|\?([^$]*)\$([^$]*)\$)/g, (_, which, decimals = 0, several, one) => {
    if (!which) return several === undefined ? '$' : last === 1 ? one : several;
    last = which === '1' ? value * scale1 + offset1 : value * scale2 + offset2;
    return formatF(last, Number(decimals));
  });
}
