import { PointbinError } from '../../base/errors.ts';
import { formatCount } from '../../base/format.ts';
import type { CreateOutput } from '../../base/output-file.ts';
import type { Run } from '../../base/run.ts';
import { crsToWkt1 } from '../../crs/resolve.ts';
import { roundToBand } from '../cell-type.ts';
import { nodataIn } from '../nodata.ts';
import type { CellType, Raster } from '../raster.ts';
import { withExtension } from '../sidecar.ts';
import { readWindows, strips } from '../windows.ts';

const CELLS_PER_CHUNK = 2 ** 16;
const USUAL_NODATA = -9999;
/** ESRI's readers count cells in 32 bits, and text has no cheap way to say "empty". */
const MOST_CELLS = 2 ** 31 - 1;

/** The fewest digits that read back as the same value of its type. */
export function shortestText(value: number, type: CellType): string {
  if (Number.isNaN(value)) return 'nan';
  if (!Number.isFinite(value)) return value > 0 ? 'inf' : '-inf';
  for (let digits = 7; type === 'float32' && digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(value);
}

/** The values of one band and level, rounded to the band's type, a row to a line, in chunks of bounded size. */
async function* asciiRows(
  raster: Raster,
  band: number,
  level: number,
  format: (value: number) => string,
  lineEnd = '\n',
): AsyncGenerator<string> {
  const { region } = raster;
  for await (const { window, values } of readWindows(raster, band, level, strips(region, CELLS_PER_CHUNK))) {
    roundToBand(values, raster.bands[band]);
    const ending = window.col + window.cols === region.cols ? lineEnd : ' ';
    let text = '';
    for (let i = 0; i < values.length; i++) text += format(values[i]) + ((i + 1) % window.cols === 0 ? ending : ' ');
    yield text;
  }
}

/** The usual -9999, unless a cell holds it. Then more nines, and never a cell's value. */
async function freeNodata(raster: Raster, run: Run): Promise<string> {
  const candidates = new Set([USUAL_NODATA, -99_999, -999_999, -9_999_999, -(2 ** 31)]);
  for await (const { values } of readWindows(raster, 0, 0)) {
    roundToBand(values, raster.bands[0]);
    for (let i = 0; i < values.length; i++) if (values[i] <= USUAL_NODATA) candidates.delete(values[i]);
    await run.checkpoint();
  }
  return String([...candidates][0] ?? 'nan');
}

/** Writes the first band as an ESRI ASCII grid, and its CRS as a .prj file beside it. */
export async function writeEsriAscii(
  raster: Raster,
  path: string,
  create: CreateOutput,
  given: number | undefined,
  run: Run,
): Promise<void> {
  const { rows, cols, cells, west, south, xresolution, yresolution } = raster.region;
  if (cells > MOST_CELLS) {
    const problem = `${formatCount(cells)} cells are more than an ASCII grid's ${formatCount(MOST_CELLS)}`;
    throw new PointbinError('LIMIT', `${path}: ${problem}; write a .tif, or use a coarser resolution`);
  }
  const file = create(path);
  if (raster.crs) create(withExtension(path, '.prj')).write(crsToWkt1(raster.crs));
  const { type } = raster.bands[0];
  const nodata = given === undefined ? await freeNodata(raster, run) : shortestText(nodataIn(type, given), type);
  const size = xresolution === yresolution ? { cellsize: xresolution } : { dx: xresolution, dy: yresolution };
  const header = { ncols: cols, nrows: rows, xllcorner: west, yllcorner: south, ...size, NODATA_value: nodata };
  for (const [key, value] of Object.entries(header)) file.write(`${key.padEnd(12)} ${value}\n`);
  for await (const text of asciiRows(raster, 0, 0, (value) =>
    Number.isNaN(value) ? nodata : shortestText(value, type),
  )) {
    file.write(text);
    await run.checkpoint();
  }
}
