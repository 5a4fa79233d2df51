// Each filter clears `keep` for the points that fail it, without a branch per point.
import { HIGH_NOISE, LOW_NOISE } from '../classes.ts';
import type { ReturnKind } from './selection.ts';

/** `first` is the position of these points in the input, counted from where the sample starts. */
export function keepSample(first: number, every: number, most: number, count: number, keep: Uint8Array): void {
  const end = Math.min(count, most * every - first);
  keep.fill(0, 0, count);
  for (let i = first < 0 ? -first : (every - (first % every)) % every; i < end; i += every) keep[i] = 1;
}

export function keepRange(
  values: Float64Array,
  scale: number,
  min: number,
  max: number,
  count: number,
  keep: Uint8Array,
): void {
  for (let i = 0; i < count; i++) {
    const value = values[i] * scale;
    keep[i] &= +(value >= min) & +(value <= max);
  }
}

export function classFilter(
  classes: readonly number[],
): (values: Float64Array, count: number, keep: Uint8Array) => void {
  const wanted = new Set(classes);
  const table = Uint8Array.from({ length: 256 }, (_, code) => +wanted.has(code));
  return (values, count, keep) => {
    for (let i = 0; i < count; i++) {
      const code = values[i] & 255;
      keep[i] &= code === values[i] ? table[code] : +wanted.has(values[i]);
    }
  };
}

export function dropNoise(
  classes: Float64Array | undefined,
  withheld: Float64Array | undefined,
  count: number,
  keep: Uint8Array,
): void {
  if (classes) for (let i = 0; i < count; i++) keep[i] &= +(classes[i] !== LOW_NOISE) & +(classes[i] !== HIGH_NOISE);
  if (withheld) for (let i = 0; i < count; i++) keep[i] &= +!(withheld[i] > 0);
}

export function returnFilter(
  kinds: readonly ReturnKind[],
): (numbers: Float64Array, totals: Float64Array, count: number, keep: Uint8Array) => void {
  const first = +kinds.includes('first');
  const mid = +kinds.includes('mid');
  const last = +(kinds.includes('last') || kinds.includes('last-of-many'));
  const leastLast = kinds.includes('last') ? 1 : 2;
  return (numbers, totals, count, keep) => {
    for (let i = 0; i < count; i++) {
      const number = numbers[i];
      const total = totals[i];
      keep[i] &=
        (first & +(number === 1)) |
        (mid & +(number > 1) & +(number < total)) |
        (last & +(number === total) & +(number >= leastLast));
    }
  };
}

/** Lists the indexes of the points to keep, and returns how many there are. */
export function listKept(keep: Uint8Array, count: number, indexes: Uint32Array): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    indexes[kept] = i;
    kept += keep[i];
  }
  return kept;
}

export function moveToFront(values: Float64Array, indexes: Uint32Array, count: number): void {
  for (let i = 0; i < count; i++) values[i] = values[indexes[i]];
}
