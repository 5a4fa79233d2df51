// 32-bit integers as C has them, except that the lowest is null.
import type { Kernel } from './kernel.ts';

const LARGEST = 2 ** 31 - 1;

function wrapped(value: number): number {
  const whole = value | 0;
  return whole < -LARGEST ? Number.NaN : whole;
}

function wrappedPower(base: number, exponent: number): number {
  let result = 1;
  for (let square = base, rest = exponent; rest > 0; square = Math.imul(square, square), rest >>>= 1) {
    if (rest & 1) result = Math.imul(result, square);
  }
  return wrapped(result);
}

/** Those that can overflow say if they did. */
export const WHOLE_KERNELS = {
  /** Truncates. What does not fit is null. */
  toWhole(out, [a], count) {
    let overflows = false;
    for (let i = 0; i < count; i++) {
      const whole = Math.trunc(a[i]) + 0;
      overflows ||= Math.abs(whole) > LARGEST;
      out[i] = Math.abs(whole) > LARGEST ? Number.NaN : whole;
    }
    return overflows;
  },
  /** Of a whole number. */
  wrap(out, [a], count) {
    let overflows = false;
    for (let i = 0; i < count; i++) {
      const value = a[i];
      overflows ||= Math.abs(value) > LARGEST;
      out[i] = Math.abs(value) > LARGEST ? wrapped(value) : value + 0;
    }
    return overflows;
  },
  multiplyWhole(out, [a, b], count) {
    let overflows = false;
    for (let i = 0; i < count; i++) {
      const product = a[i] * b[i];
      overflows ||= Math.abs(product) > LARGEST;
      out[i] = Math.abs(product) > LARGEST ? wrapped(Math.imul(a[i], b[i])) : product + 0;
    }
    return overflows;
  },
  powWhole(out, [a, b], count) {
    let overflows = false;
    for (let i = 0; i < count; i++) {
      const isKnown = b[i] >= 0 && !Number.isNaN(a[i]);
      const power = isKnown ? wrappedPower(a[i], b[i]) : Number.NaN;
      overflows ||= isKnown && Math.abs(a[i]) ** b[i] > LARGEST + 0.5;
      out[i] = power;
    }
    return overflows;
  },
  bitand(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = wrapped(a[i] & b[i]);
  },
  bitor(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = wrapped(a[i] | b[i]);
  },
  xor(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = wrapped(a[i] ^ b[i]);
  },
  shiftl(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = wrapped(a[i] << b[i]);
  },
  shiftr(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = wrapped(a[i] >> b[i]);
  },
  shiftru(out, [a, b], count) {
    for (let i = 0; i < count; i++) out[i] = wrapped(a[i] >>> b[i]);
  },
} satisfies Record<string, Kernel>;
