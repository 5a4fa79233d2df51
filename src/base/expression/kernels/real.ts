import type { Kernel } from './kernel.ts';

/** C's `pow`, but null stays null. */
function power(base: number, exponent: number): number {
  if (Number.isNaN(base) || (base < 0 && Math.floor(exponent) !== exponent)) return Number.NaN;
  return Math.abs(base) === 1 && Math.abs(exponent) === Infinity ? 1 : base ** exponent;
}

export const REAL_KERNELS = {
  negate(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = -a[i];
  },
  add(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = a[i] + b[i];
  },
  subtract(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = a[i] - b[i];
  },
  multiply(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = a[i] * b[i];
  },
  divide(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = a[i] / b[i];
  },
  remainder(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = a[i] % b[i];
  },
  pow(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = power(a[i], b[i]);
  },
  abs(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = Math.abs(a[i]);
  },
  floor(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = Math.floor(a[i]);
  },
  ceil(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = Math.ceil(a[i]);
  },
  trunc(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = Math.trunc(a[i]);
  },
  fround(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = Math.fround(a[i]);
  },
  sqrt(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = Math.sqrt(a[i]);
  },
  exp(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = Math.exp(a[i]);
  },
  log(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = Math.log(a[i]);
  },
  log10(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = Math.log10(a[i]);
  },
  sin(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = Math.sin(a[i]);
  },
  cos(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = Math.cos(a[i]);
  },
  tan(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = Math.tan(a[i]);
  },
  asin(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = Math.asin(a[i]);
  },
  acos(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = Math.acos(a[i]);
  },
  atan(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = Math.atan(a[i]);
  },
  /** Halves go away from zero. */
  round(out, [a], count) {
    for (let i = 0; i < count; i++) out[i] = Math.sign(a[i]) * Math.round(Math.abs(a[i]));
  },
  atan2(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = Math.atan2(a[i], b[i]);
  },
  min(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = Math.min(a[i], b[i]);
  },
  max(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = Math.max(a[i], b[i]);
  },
  minOfKnown(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = Number.isNaN(a[i]) || b[i] < a[i] ? b[i] : a[i];
  },
  maxOfKnown(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = Number.isNaN(a[i]) || b[i] > a[i] ? b[i] : a[i];
  },
} satisfies Record<string, Kernel>;
