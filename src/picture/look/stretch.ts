/** The range of some values, and the part of it that the colours span. All are NaN when every value is null. */
export interface Stretch {
  readonly min: number;
  readonly max: number;
  readonly low: number;
  readonly high: number;
  /** Whether all values are whole numbers. */
  readonly whole: boolean;
}

/** The share of the values beyond each limit. */
const TAIL = 0.02;
/** Enough to place a percentile, and quick to sort. */
const SAMPLE_SIZE = 2 ** 18;
/** Among fewer values than this, none is taken for an outlier. */
const FEW = 1 / TAIL;

function percentileLimits(sorted: Float64Array): [number, number] {
  const beyond = Math.floor(sorted.length / FEW);
  return [sorted[beyond], sorted[sorted.length - 1 - beyond]];
}

function robustLimits(sorted: Float64Array): [number, number] {
  const [low, high] = percentileLimits(sorted);
  if (low < high) return [low, high];
  // Nearly all cells are alike, as the zeros of a sparse count are: the others set the limits.
  const [otherLow = low, otherHigh = high] = percentileLimits(sorted.filter((value) => value !== low));
  return [Math.min(low, otherLow), Math.max(high, otherHigh)];
}

/** Limits at the 2nd and 98th percentiles, so that a few wild cells do not flatten the picture. */
export function stretchOf(values: ArrayLike<number>): Stretch {
  let [count, min, max, whole] = [0, Infinity, -Infinity, true];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!Number.isFinite(value)) continue;
    count++;
    if (value < min) min = value;
    if (value > max) max = value;
    whole &&= Number.isInteger(value);
  }
  if (count === 0) return { min: NaN, max: NaN, low: NaN, high: NaN, whole };

  const stride = Math.ceil(count / SAMPLE_SIZE);
  const sample = new Float64Array(Math.ceil(count / stride));
  for (let i = 0, seen = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) continue;
    if (seen % stride === 0) sample[seen / stride] = values[i];
    seen++;
  }
  const [low, high] = robustLimits(sample.sort());
  return low < high ? { min, max, low, high, whole } : { min, max, low: min, high: max, whole };
}

/** Where `value` lies between the limits, from 0 to 1. */
export function shareOf({ low, high }: Pick<Stretch, 'low' | 'high'>, value: number): number {
  return high > low ? Math.max(0, Math.min(1, (value - low) / (high - low))) : 0.5;
}
