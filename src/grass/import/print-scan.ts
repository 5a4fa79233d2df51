import { PointbinError } from '../../base/errors.ts';
import type { Terminal } from '../../terminal/terminal.ts';

type Range = readonly [number, number];

/** Prints the ranges of x, y, z and perhaps a value, as the -s and -g flags do. */
export function printScan(
  name: string,
  ranges: readonly Range[],
  forShell: boolean,
  format: (value: number) => string,
  terminal: Terminal,
): Promise<void> {
  const [[w, e], [s, n], [b, t], [min, max] = []] = ranges;
  if (!(w <= e)) throw new PointbinError('NO_POINTS', `${name}: has no points, so it has no extent`);
  if (forShell) {
    const pairs = Object.entries({ n, s, e, w, b, t, min, max }).flatMap(([key, value]) =>
      value === undefined ? [] : `${key}=${format(value)}`,
    );
    return terminal.print(`${pairs.join(' ')}\n`);
  }
  terminal.say('Range:     min         max');
  return terminal.print(
    ranges.map((range, at) => `${'xyzv'[at]}: ${range.map((end) => format(end).padStart(11)).join(' ')}\n`).join(''),
  );
}
