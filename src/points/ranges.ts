import type { Box } from '../region/box.ts';

/** The least and greatest finite value; Infinity and -Infinity if there is none. */
export function rangeOf(values: Float64Array, count: number): [number, number] {
  const range = Float64Array.of(Infinity, -Infinity);
  widen(range, values, count);
  return [range[0], range[1]];
}

/** A function that ends with its loop: V8 compiles it in mid-loop, and would throw that away at anything after it. */
function widen(range: Float64Array, values: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) {
    const value = values[i];
    if (value < range[0] && value > -Infinity) range[0] = value;
    if (value > range[1] && value < Infinity) range[1] = value;
  }
}

/** Of x and y, or of x, y and z. */
export function extentOf(axes: readonly Float64Array[], count: number): Box {
  const [x, y, z = [-Infinity, Infinity]] = axes.map((values) => rangeOf(values, count));
  return { min: [x[0], y[0], z[0]], max: [x[1], y[1], z[1]] };
}

export function scaleRange([min, max]: readonly [number, number], scale: number): [number, number] {
  return scale < 0 ? [max * scale, min * scale] : [min * scale, max * scale];
}
