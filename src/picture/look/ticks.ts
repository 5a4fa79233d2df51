import { formatNumber } from '../../base/format.ts';

export interface Tick {
  readonly value: number;
  readonly label: string;
}

/** The largest of 1, 2, 5, 10, 20… (and 0.5, 0.2…) that is at most `limit`. */
export function roundBelow(limit: number): number {
  const [digits, exponent] = limit.toExponential(9).split('e').map(Number);
  return Number(`${digits >= 5 ? 5 : digits >= 2 ? 2 : 1}e${exponent}`);
}

/** `value` with just the digits that tell it from its neighbours `step` away. */
export function formatToStep(value: number, step: number): string {
  const decimals = -Math.floor(Math.log10(step) + 1e-9);
  if (decimals > 8 || Math.abs(value) >= 1e12) {
    if (value === 0) return '0';
    const digits = Math.floor(Math.log10(Math.abs(value))) + decimals;
    return value.toExponential(Math.max(0, Math.min(digits, 15)));
  }
  return value.toFixed(Math.max(0, decimals)).replace(/^-(?=[0.]+$)/, '');
}

/** Round numbers from `low` to `high`, with at most `most` gaps between them, none narrower than `finest`. */
export function roundTicks(low: number, high: number, most: number, finest = 0): Tick[] {
  const least = Math.max(high / most - low / most, finest);
  // Steps lost in the rounding of the values could not be counted through.
  if (!(high > low && least > Math.max(Math.abs(low) * 1e-14, 1e-300) && least < 1e300))
    return [{ value: low, label: formatNumber(low) }];
  const below = roundBelow(least);
  const step = below >= least * (1 - 1e-9) ? below : roundBelow(below * 2.5);
  const ticks: Tick[] = [];
  for (let k = Math.ceil(low / step - 1e-9); k <= high / step + 1e-9; k++) {
    ticks.push({ value: k * step, label: formatToStep(k * step, step) });
  }
  return ticks;
}
