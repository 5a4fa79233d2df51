// From the numbers that a file stores to the values that they stand for, as GDAL has it.
import type { CellType } from './raster.ts';

export interface Meaning {
  readonly nodata?: number;
  readonly scale: number;
  readonly offset: number;
}

const LARGEST_FLOAT32 = 3.4028234663852886e38;
/** GDAL takes a float for nodata when it is this near in proportion, as nodata is kept as text of too few digits. */
const NEARNESS = 2 ** -21;
/** The largest float32 is a common nodata, and is written with as few as six digits. */
const NEARNESS_OF_LARGEST = 1e-5;

/** A number as C programs on any system and in any language print one. */
export function parseLooseNumber(text: string): number | undefined {
  if (/^\s*[-+]?(nan|1\.#(QNAN|SNAN|IND))/i.test(text)) return Number.NaN;
  const value = Number(text.replace(/(1\.#)?inf(inity)?0*/i, 'Infinity').replace(',', '.'));
  return Number.isNaN(value) || text.trim() === '' ? undefined : value;
}

/** The least and the greatest stored number that count as `nodata`. */
export function nodataRange(nodata: number, isFloat: boolean): [number, number] {
  if (!isFloat || !Number.isFinite(nodata)) return [nodata, nodata];
  const isLargest = Math.abs(Math.abs(nodata) / LARGEST_FLOAT32 - 1) < NEARNESS_OF_LARGEST;
  const slack = Math.abs(nodata) * (isLargest ? 2 * NEARNESS_OF_LARGEST : NEARNESS);
  return [nodata - slack, nodata + slack];
}

export function isScaled({ scale, offset }: Meaning): boolean {
  return scale !== 1 || offset !== 0;
}

/** A scale and an offset go together: a sidecar that has either replaces both. */
export function overridden(meaning: Meaning, { nodata, scale, offset }: Partial<Meaning> = {}): Meaning {
  const scaling = (scale ?? offset) === undefined ? meaning : { scale: scale ?? 1, offset: offset ?? 0 };
  return { nodata: nodata ?? meaning.nodata, scale: scaling.scale, offset: scaling.offset };
}

export function typeOfValues(stored: CellType, meaning: Meaning): CellType {
  return isScaled(meaning) ? 'float64' : stored;
}

/** In place. */
export function interpret(values: Float64Array, meaning: Meaning, isFloat: boolean): void {
  const { nodata = Number.NaN, scale, offset } = meaning;
  if (!Number.isNaN(nodata)) {
    const [low, high] = nodataRange(nodata, isFloat);
    for (let i = 0; i < values.length; i++) if (values[i] <= high && values[i] >= low) values[i] = Number.NaN;
  }
  if (isScaled(meaning)) for (let i = 0; i < values.length; i++) values[i] = values[i] * scale + offset;
}
