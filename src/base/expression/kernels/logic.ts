// True is 1 and false is 0. Null is false and fails every comparison, "not equal" included; `keepNull` makes it count.
import type { Kernel } from './kernel.ts';

const PAIR = new Float64Array(2);
/** For false and true. A product has no branch to guess wrong. */
const FACTORS = Float64Array.of(Number.NaN, 1);

function isListed(value: number, sorted: Float64Array): boolean {
  let low = 0;
  let high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === value;
}

export const LOGIC_KERNELS = {
  not(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = +!(Math.abs(a[i]) > 0);
  },
  or(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = +(Math.abs(a[i]) > 0) | +(Math.abs(b[i]) > 0);
  },
  and(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = +(Math.abs(a[i]) > 0) & +(Math.abs(b[i]) > 0);
  },
  eq(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = +(a[i] === b[i]);
  },
  ne(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = +(a[i] < b[i]) | +(a[i] > b[i]);
  },
  lt(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = +(a[i] < b[i]);
  },
  le(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = +(a[i] <= b[i]);
  },
  gt(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = +(a[i] > b[i]);
  },
  ge(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = +(a[i] >= b[i]);
  },
  isnan(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = +Number.isNaN(a[i]);
  },
  /** The settings are the list, from the lowest. */
  in(out, [a], count, list) {
    for (let i = 0; i < count; i++) out[i] = +isListed(a[i], list);
  },
  /** Without a branch, as the test of one value says little about that of the next. */
  if(out, [test, a, b], count) {
    for (let i = 0; i < count; i++) {
      PAIR[0] = b[i];
      PAIR[1] = a[i];
      out[i] = PAIR[+(Math.abs(test[i]) > 0)];
    }
  },
  /** `value`, but null where `a` or `b` is. */
  keepNull(out, [value, a, b], count) {
    for (let i = 0; i < count; i++) out[i] = value[i] * FACTORS[+(a[i] <= Infinity) & +(b[i] <= Infinity)];
  },
  nullForZero(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = a[i] === 0 ? Number.NaN : a[i];
  },
} satisfies Record<string, Kernel>;
