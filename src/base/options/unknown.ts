import type { Warn } from '../errors.ts';
import type { OptionTable } from './table.ts';

/** What the commands pass on beside the options, and what connects a call to its caller. */
const NOT_OPTIONS = ['signal', 'onProgress', 'onWarning', 'command', 'json', 'dialect', 'storage', 'ignoresClashes'];

/** An unknown option is no error, as programs that pass one have to keep running. */
export function warnOfUnknown(table: OptionTable, given: object, warn: Warn): void {
  for (const [key, value] of Object.entries(given)) {
    if (Object.hasOwn(table, key) || NOT_OPTIONS.includes(key) || value === undefined) continue;
    const meant = nearestName(key, Object.keys(table));
    warn(`the option "${key}" is unknown here, and is ignored${meant ? `; did you mean \`${meant}\`?` : ''}`);
  }
}

function nearestName(given: string, names: readonly string[]): string | undefined {
  const fold = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');
  const distances = names.map((name) => editDistance(fold(given).slice(0, 64), fold(name)));
  const least = Math.min(...distances);
  return least <= Math.max(1, given.length / 4) ? names[distances.indexOf(least)] : undefined;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, at) => at);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + +(a[i] !== b[j])));
    above = row;
  }
  return above[b.length];
}
