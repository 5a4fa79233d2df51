import { formatCount } from '../base/format.ts';
import type { Crs, Transformation } from '../crs/crs.ts';
import { publicCrs } from '../crs/resolve.ts';
import { respell } from './spelling.ts';
import type { Terminal } from './terminal.ts';

/** "points: 10 read = 1 filtered + 2 outside + 7 binned", for counts that start with `read`. */
export function describePoints({ read, ...fates }: { readonly read: number }): string {
  const terms = Object.entries(fates).map(([fate, count]) => `${formatCount(count as number)} ${fate}`);
  return `points: ${formatCount(read)} read = ${terms.join(' + ')}`;
}

export function describeTransformation({ id, name, accuracy, grids }: Transformation): string {
  const stated = accuracy === null ? 'no stated accuracy' : `stated accuracy ${accuracy} m`;
  return `transformation: ${name} (${[id ?? [], stated, grids].flat().join(', ')})`;
}

export function printJson(value: unknown, terminal: Terminal): Promise<void> {
  const shown = (key: string, item: unknown): unknown => {
    if (key === 'warnings') return (item as string[]).map((warning) => respell(warning, terminal.spelling));
    return key === 'crs' && item ? publicCrs(item as Crs) : item;
  };
  const json = JSON.stringify(value, shown, 2);
  return terminal.print(`${json}\n`);
}
