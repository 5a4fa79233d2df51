import { type Colour, mix } from './ramps.ts';
import { colourOf, type Style } from './style.ts';

/** Cells row by row from the top. NaN is null. */
export interface PaintedLayer {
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

/** The rise per cell of each cell of a layer. */
export interface Slopes {
  readonly east: Float32Array;
  readonly south: Float32Array;
  /** The sum of the roots of the slopes, and how many cells have one. */
  readonly roots: number;
  readonly sloping: number;
}

/** `aspect` is a cell's width on the ground over its height. The first and last `rim` rows are only neighbours. */
export function slopesOf({ cols, rows, values }: PaintedLayer, aspect: number, rim = 0): Slopes {
  const east = new Float32Array(cols * (rows - 2 * rim));
  const south = new Float32Array(east.length);
  let [roots, sloping] = [0, 0];
  for (let row = rim, at = 0; row < rows - rim; row++) {
    for (let col = 0, i = row * cols; col < cols; col++, i++, at++) {
      if (Number.isNaN(values[i])) continue;
      east[at] = rise(col > 0 ? values[i - 1] : NaN, values[i], col < cols - 1 ? values[i + 1] : NaN) / aspect;
      south[at] = rise(row > 0 ? values[i - cols] : NaN, values[i], row < rows - 1 ? values[i + cols] : NaN);
      const root = Math.sqrt(Math.sqrt(east[at] ** 2 + south[at] ** 2));
      roots += root;
      if (root > 0) sloping++;
    }
  }
  return { east, south, roots, sloping };
}

/** From a mean of roots, over the cells that slope: neither walls nor lakes should decide what is typical. */
export function steepening({ roots, sloping }: Pick<Slopes, 'roots' | 'sloping'>): number {
  return sloping > 0 ? TYPICAL_SLOPE / (roots / sloping) ** 2 : 0;
}

/** The light on each cell from the north-west, 45 degrees up: 1 on level ground, 0 in shadow. */
export function lightOn(slopes: Slopes, scale = steepening(slopes)): Float32Array {
  return slopes.east.map((eastward, i) => {
    const dx = eastward * scale;
    const dy = slopes.south[i] * scale;
    return Math.max(0, (1 + (dx + dy) * Math.SQRT1_2) / Math.sqrt(1 + dx * dx + dy * dy));
  });
}

/** Undefined for a layer too small to shade. */
export function hillshade(layer: PaintedLayer, aspect: number): Float32Array | undefined {
  return Math.min(layer.cols, layer.rows) < FEWEST_SHADED_CELLS ? undefined : lightOn(slopesOf(layer, aspect));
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
export function paint({ values }: PaintedLayer, style: Style, light?: Float32Array): Uint8ClampedArray<ArrayBuffer> {
  const pixels = new Uint8ClampedArray(values.length * 4);
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    const colour = colourOf(style, values[i]);
    setPixel(pixels, i, light ? lit(colour, light[i]) : colour);
  }
  return pixels;
}

/** The same for layers of red, green and blue. A pixel is null only if all are: a file's nodata may be 0. */
export function paintColours([
  { values: red },
  { values: green },
  { values: blue },
]: readonly PaintedLayer[]): Uint8ClampedArray<ArrayBuffer> {
  const pixels = new Uint8ClampedArray(red.length * 4);
  for (let i = 0; i < red.length; i++) {
    pixels[i * 4] = red[i];
    pixels[i * 4 + 1] = green[i];
    pixels[i * 4 + 2] = blue[i];
    pixels[i * 4 + 3] = Number.isNaN(red[i]) && Number.isNaN(green[i]) && Number.isNaN(blue[i]) ? 0 : 255;
  }
  return pixels;
}
