// Kernels of any number of arguments.
import type { Kernel } from './kernel.ts';

/** Puts the values at `at` that are not null into `sorted`, from the lowest, and counts them. */
function sortKnown(args: readonly Float64Array[], at: number, sorted: Float64Array): number {
  let count = 0;
  for (let arg = 0; arg < args.length; arg++) {
    const value = args[arg][at];
    if (Number.isNaN(value)) continue;
    let place = count++;
    for (; place > 0 && sorted[place - 1] > value; place--) sorted[place] = sorted[place - 1];
    sorted[place] = value;
  }
  return count;
}

/** Of equally frequent values, the highest. */
function mostFrequent(sorted: Float64Array, count: number): number {
  let best = Number.NaN;
  let longest = 0;
  for (let at = 0, run = 0; at < count; at++) {
    run = at > 0 && sorted[at] === sorted[at - 1] ? run + 1 : 1;
    if (run < longest) continue;
    best = sorted[at];
    longest = run;
  }
  return best;
}

/** `args` are x, then each corner's x and y. Beyond the corners the line is level. */
function onLine(args: readonly Float64Array[], at: number): number {
  const x = args[0][at];
  if (x <= args[1][at]) return args[2][at];
  if (x >= args[args.length - 2][at]) return args[args.length - 1][at];
  for (let corner = 3; corner < args.length; corner += 2) {
    if (x > args[corner][at]) continue;
    const x0 = args[corner - 2][at];
    const y0 = args[corner - 1][at];
    return y0 + ((x - x0) * (args[corner + 1][at] - y0)) / (args[corner][at] - x0);
  }
  return Number.NaN;
}

/** The setting of `median` and `mode` is how many values must be known, from 1. */
export const LIST_KERNELS = {
  median(out, args, count, [least]) {
    const sorted = new Float64Array(args.length);
    for (let i = 0; i < count; i++) {
      const known = sortKnown(args, i, sorted);
      const upper = sorted[known >> 1];
      out[i] = known < least ? Number.NaN : known % 2 ? upper : (sorted[(known >> 1) - 1] + upper) / 2;
    }
  },
  mode(out, args, count, [least]) {
    const sorted = new Float64Array(args.length);
    for (let i = 0; i < count; i++) {
      const known = sortKnown(args, i, sorted);
      out[i] = known < least ? Number.NaN : mostFrequent(sorted, known);
    }
  },
  /** Null unless the x of the corners rise. It says if they did not. */
  graph(out, args, count) {
    let falls = false;
    for (let i = 0; i < count; i++) {
      let rises = !Number.isNaN(args[1][i]);
      for (let corner = 3; corner < args.length; corner += 2) {
        rises &&= args[corner][i] > args[corner - 2][i];
        falls ||= args[corner][i] <= args[corner - 2][i];
      }
      out[i] = rises ? onLine(args, i) : Number.NaN;
    }
    return falls;
  },
} satisfies Record<string, Kernel>;
