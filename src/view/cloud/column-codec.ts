// Rearranges a column, without loss, so that it deflates well in a page.

/** More decimals than this are no smaller than the doubles themselves. */
const MOST_DECIMALS = 9;

/** The power of ten that makes every value whole, but for the error of one scaling; 0 if there is none. */
function factorOf(values: Float64Array): number {
  for (let factor = 1; factor <= 10 ** MOST_DECIMALS; factor *= 10) {
    const isWhole = (value: number): boolean =>
      Math.abs(value * factor) < 1e13 &&
      Math.abs(Math.round(value * factor) / factor - value) <= Math.abs(value) * 2 ** -52;
    if (values.every(isWhole)) return factor;
  }
  return 0;
}

function transposed(bytes: Uint8Array, rows: number): Uint8Array<ArrayBuffer> {
  const cols = bytes.length / rows;
  const result = new Uint8Array(bytes.length);
  for (let row = 0, at = 0; row < rows; row++)
    for (let col = 0; col < cols; col++) result[col * rows + row] = bytes[at++];
  return result;
}

/** Decimals become whole steps from point to point. Then all first bytes come first, all second bytes next, and so on. */
export function foldColumn(values: Float64Array): { factor: number; bytes: Uint8Array } {
  const factor = factorOf(values);
  const whole = (at: number): number => (at < 0 ? 0 : Math.round(values[at] * factor));
  const steps = values.map((value, at) => (factor ? whole(at) - whole(at - 1) : value));
  return { factor, bytes: transposed(new Uint8Array(steps.buffer), values.length) };
}

export function unfoldColumn(bytes: Uint8Array, factor: number): Float64Array {
  const values = new Float64Array(transposed(bytes, 8).buffer);
  for (let at = 0, whole = 0; factor && at < values.length; at++) {
    whole += values[at];
    values[at] = whole / factor;
  }
  return values;
}
