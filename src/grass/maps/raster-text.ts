// The three text formats of r.out.ascii.
import type { Warn } from '../../base/errors.ts';
import { formatF, formatG, trimZeros } from '../../base/printf.ts';
import { roundToBand } from '../../raster/cell-type.ts';
import type { CellType, Raster } from '../../raster/raster.ts';
import { formatCoordinate } from '../../region/file/coordinates.ts';

export interface RasterTextOptions {
  readonly hasHeader: boolean;
  /** Round to whole numbers. */
  readonly asIntegers: boolean;
  readonly precision?: number;
  /** Values on a line, in the Surfer and MODFLOW formats. */
  readonly width?: number;
  readonly nullValue: string;
  readonly isLatLon: boolean;
}

const SURFER_NULL = '1.70141e+038';

async function* rowsOf(raster: Raster, southFirst = false): AsyncGenerator<number[]> {
  const { rows, cols } = raster.region;
  const values = new Float64Array(cols);
  for (let step = 0; step < rows; step++) {
    await raster.read(0, 0, { row: southFirst ? rows - 1 - step : step, col: 0, rows: 1, cols }, values);
    roundToBand(values, raster.bands[0]);
    yield [...values];
  }
}

/** The type that values are printed as, and their decimals. */
function styleOf({ bands }: Raster, { asIntegers, precision }: RasterTextOptions): [CellType, number] {
  const type = asIntegers ? 'int32' : bands[0].type;
  return [type, precision ?? (type === 'float32' ? 6 : 16)];
}

function wholeText(value: number): string {
  return String(Math.sign(value) * Math.round(Math.abs(value)) + 0);
}

function plainFormat(raster: Raster, options: RasterTextOptions, nullValue: string): (value: number) => string {
  const [type, decimals] = styleOf(raster, options);
  return (value) =>
    Number.isNaN(value) ? nullValue : type === 'int32' ? wholeText(value) : trimZeros(formatF(value, decimals));
}

export async function* grassText(raster: Raster, options: RasterTextOptions): AsyncGenerator<string> {
  const { region } = raster;
  if (options.hasHeader) {
    const measures = { north: 'northing', south: 'northing', east: 'easting', west: 'easting' } as const;
    for (const [edge, measure] of Object.entries(measures)) {
      yield `${edge}: ${formatCoordinate(region[edge as keyof typeof measures], measure, options.isLatLon)}\n`;
    }
    yield `rows: ${region.rows}\ncols: ${region.cols}\n`;
  }
  const format = plainFormat(raster, options, options.nullValue);
  for await (const row of rowsOf(raster)) yield `${row.map(format).join(' ')} \n`;
}

/** `range` is that of the whole map. */
export async function* surferText(
  raster: Raster,
  options: RasterTextOptions,
  range: readonly number[],
): AsyncGenerator<string> {
  const { north, south, east, west, xresolution, yresolution, rows, cols } = raster.region;
  const { width = 10 } = options;
  const nodes = (low: number, high: number, size: number): string =>
    [low + size / 2, high - size / 2].map((at) => formatG(at, 15)).join(' ');
  if (options.hasHeader) {
    yield `DSAA \n${cols} ${rows}\n${nodes(west, east, xresolution)}\n${nodes(south, north, yresolution)}\n${range.map((end) => formatF(end)).join(' ')}\n`;
  }
  const format = plainFormat(raster, options, SURFER_NULL);
  for await (const row of rowsOf(raster, true)) {
    yield `${row.map((value, col) => format(value) + ((col + 1) % width === 0 ? '\n' : ' ')).join('')}${cols % width === 0 ? '' : '\n'}\n`;
  }
}

/** MODFLOW has no null; GRASS writes 0. */
export async function* modflowText(raster: Raster, options: RasterTextOptions, warn: Warn): AsyncGenerator<string> {
  const [type, digits] = styleOf(raster, options);
  const { width = 10 } = options;
  const decimals = Math.max(digits - 1, 0);
  if (options.hasHeader)
    yield type === 'int32' ? 'INTERNAL  1  (FREE)  -1\n' : `INTERNAL  1.  (${width}e${digits + 6}.${decimals})  -1\n`;
  const format = (value: number): string =>
    type === 'int32'
      ? ` ${wholeText(value)}`
      : value
          .toExponential(decimals)
          .replace(/(e[-+])(\d)$/, '$10$2')
          .padStart(digits + 6);
  for await (const row of rowsOf(raster)) {
    if (row.includes(Number.NaN)) warn('a MODFLOW array has no null, so null cells are written as 0');
    yield row
      .map((value, col) => format(value || 0) + ((col + 1) % width === 0 || col === row.length - 1 ? '\n' : ''))
      .join('');
  }
}
