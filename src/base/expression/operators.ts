// One loop per operator, so that none pays for a call per point. True is 1 and false is 0.
// A missing value (NaN) is false and fails every comparison, "!=" included.

type Unary = (out: Float64Array, a: Float64Array, count: number) => void;
type Binary = (out: Float64Array, a: Float64Array, b: Float64Array, count: number) => void;

export type UnaryOperator = keyof typeof UNARY;
export type BinaryOperator = keyof typeof BINARY;

export const UNARY = {
  '-'(out, a, count) {
    for (let i = 0; i < count; i++) out[i] = -a[i];
  },
  '!'(out, a, count) {
    for (let i = 0; i < count; i++) out[i] = +!(Math.abs(a[i]) > 0);
  },
  abs(out, a, count) {
    for (let i = 0; i < count; i++) out[i] = Math.abs(a[i]);
  },
  floor(out, a, count) {
    for (let i = 0; i < count; i++) out[i] = Math.floor(a[i]);
  },
  sqrt(out, a, count) {
    for (let i = 0; i < count; i++) out[i] = Math.sqrt(a[i]);
  },
  isnan(out, a, count) {
    for (let i = 0; i < count; i++) out[i] = +Number.isNaN(a[i]);
  },
} satisfies Record<string, Unary>;

export const BINARY = {
  '||'(out, a, b, count) {
    for (let i = 0; i < count; i++) out[i] = +(Math.abs(a[i]) > 0) | +(Math.abs(b[i]) > 0);
  },
  '&&'(out, a, b, count) {
    for (let i = 0; i < count; i++) out[i] = +(Math.abs(a[i]) > 0) & +(Math.abs(b[i]) > 0);
  },
  '=='(out, a, b, count) {
    for (let i = 0; i < count; i++) out[i] = +(a[i] === b[i]);
  },
  '!='(out, a, b, count) {
    for (let i = 0; i < count; i++) out[i] = +(a[i] < b[i]) | +(a[i] > b[i]);
  },
  '<'(out, a, b, count) {
    for (let i = 0; i < count; i++) out[i] = +(a[i] < b[i]);
  },
  '<='(out, a, b, count) {
    for (let i = 0; i < count; i++) out[i] = +(a[i] <= b[i]);
  },
  '>'(out, a, b, count) {
    for (let i = 0; i < count; i++) out[i] = +(a[i] > b[i]);
  },
  '>='(out, a, b, count) {
    for (let i = 0; i < count; i++) out[i] = +(a[i] >= b[i]);
  },
  '+'(out, a, b, count) {
    for (let i = 0; i < count; i++) out[i] = a[i] + b[i];
  },
  '-'(out, a, b, count) {
    for (let i = 0; i < count; i++) out[i] = a[i] - b[i];
  },
  '*'(out, a, b, count) {
    for (let i = 0; i < count; i++) out[i] = a[i] * b[i];
  },
  '/'(out, a, b, count) {
    for (let i = 0; i < count; i++) out[i] = a[i] / b[i];
  },
  '%'(out, a, b, count) {
    for (let i = 0; i < count; i++) out[i] = a[i] % b[i];
  },
} satisfies Record<string, Binary>;
