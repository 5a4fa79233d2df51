import { type Colour, mix } from './ramps.ts';
import { colourOf, type Style } from './style.ts';

/** Cells row by row from the top. NaN is null. */
export interface Layer {
  readonly cols: number;
  readonly rows: number;
  readonly values: ArrayLike<number>;
}

/** A smaller layer has no landforms to show, and shading would only falsify its colours. */
const FEWEST_SHADED_CELLS = 16;
/** Heights are scaled to this typical slope, so that plains and cliffs both show, in whatever units. */
const TYPICAL_SLOPE = 0.45;
/** How far full shadow moves a colour to black, and full light to white. */
const SHADOW = 0.55;
const GLARE = 0.6;

/** The rise per cell, from whichever of the two neighbours are not null. */
function rise(before: number, here: number, after: number): number {
  const across = (after - before) / 2;
  if (Number.isFinite(across)) return across;
  const oneSided = Number.isFinite(after) ? after - here : here - before;
  return Number.isFinite(oneSided) ? oneSided : 0;
}

/**
 * The light on each cell from the north-west, 45 degrees up: 1 on level ground, 0 in shadow.
 * `aspect` is a cell's width on the ground over its height. Undefined for a layer too small to shade.
 */
export function hillshade({ cols, rows, values }: Layer, aspect: number): Float32Array | undefined {
  if (Math.min(cols, rows) < FEWEST_SHADED_CELLS) return undefined;
  const east = new Float32Array(cols * rows);
  const south = new Float32Array(cols * rows);
  let [roots, count] = [0, 0];
  for (let row = 0, i = 0; row < rows; row++) {
    for (let col = 0; col < cols; col++, i++) {
      if (Number.isNaN(values[i])) continue;
      east[i] = rise(col > 0 ? values[i - 1] : NaN, values[i], col < cols - 1 ? values[i + 1] : NaN) / aspect;
      south[i] = rise(row > 0 ? values[i - cols] : NaN, values[i], row < rows - 1 ? values[i + cols] : NaN);
      // A mean of roots, over the cells that slope: neither walls nor lakes should decide what is typical.
      const root = Math.sqrt(Math.sqrt(east[i] ** 2 + south[i] ** 2));
      roots += root;
      if (root > 0) count++;
    }
  }
  const scale = count > 0 ? TYPICAL_SLOPE / (roots / count) ** 2 : 0;
  return east.map((eastward, i) => {
    const dx = eastward * scale;
    const dy = south[i] * scale;
    return Math.max(0, (1 + (dx + dy) * Math.SQRT1_2) / Math.sqrt(1 + dx * dx + dy * dy));
  });
}

export function lit(colour: Colour, light: number): Colour {
  return light < 1 ? mix(colour, 0, (1 - light) * SHADOW) : mix(colour, 0xffffff, (light - 1) * GLARE);
}

/** Makes pixel number `at` of an RGBA image opaque in this colour. */
export function setPixel(pixels: Uint8ClampedArray, at: number, colour: Colour): void {
  pixels[at * 4] = colour >> 16;
  pixels[at * 4 + 1] = (colour >> 8) & 255;
  pixels[at * 4 + 2] = colour & 255;
  pixels[at * 4 + 3] = 255;
}

/** One RGBA pixel per cell; a null is transparent. */
export function paint({ values }: Layer, style: Style, light?: Float32Array): Uint8ClampedArray<ArrayBuffer> {
  const pixels = new Uint8ClampedArray(values.length * 4);
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    const colour = colourOf(style, values[i]);
    setPixel(pixels, i, light ? lit(colour, light[i]) : colour);
  }
  return pixels;
}
