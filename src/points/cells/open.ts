// A raster or a volume as points: one at the centre of each cell that is not null.
import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { MEGABYTE } from '../../base/format.ts';
import { bandIndex, firstBand } from '../../raster/band-choice.ts';
import { besideRaster, rasterBytesOf } from '../../raster/bytes.ts';
import { readRaster } from '../../raster/open.ts';
import type { Raster } from '../../raster/raster.ts';
import { colourBands } from '../../raster/true-colour.ts';
import { selectBands } from '../../raster/views.ts';
import { cutWindow, overlapOf, wholeWindow } from '../../raster/windows.ts';
import type { Box } from '../../region/box.ts';
import type { Region, Window } from '../../region/region.ts';
import type { ColumnsPart } from '../columns/open.ts';
import { AXES, standardName } from '../dimensions.ts';
import type { PointSource, SourceContext } from '../source.ts';

/** Of all dimensions together. */
const VALUES_IN_PART = 2 ** 18;
/** A GeoTIFF's tiles are at least this high, so a band of as many rows is the least that can be known to be null. */
const ROWS_AT_A_TIME = 256;
const CACHE = 64 * MEGABYTE;

/** The band behind each dimension. The first band is also a raster's z, and a volume's `value`. */
function dimensionsOf({ bands, isVolume }: Raster): Map<string, number> {
  const dimensions = new Map([[isVolume ? 'value' : 'z', 0]]);
  for (const [at, { name, channel }] of bands.entries()) {
    const wanted = channel ?? standardName(name) ?? name;
    const isUnnamed = bands.length === 1 && name === 'band1';
    if (isUnnamed || channel === 'alpha' || dimensions.get(wanted) === at) continue;
    dimensions.set(dimensions.has(wanted) || AXES.includes(wanted) ? `${wanted}_${at + 1}` : wanted, at);
  }
  return dimensions;
}

/** The cells that may have their centres in `box`. */
function cellsNear(region: Region, box: Box | undefined): Window | undefined {
  if (!box) return wholeWindow(region);
  const clamp = (cell: number, cells: number): number => Math.max(0, Math.min(cell, cells));
  const [left, right] = [box.min[0], box.max[0]].map((x) => (x - region.west) / region.xresolution);
  const [top, bottom] = [box.max[1], box.min[1]].map((y) => (region.north - y) / region.yresolution);
  const [col, row] = [clamp(Math.floor(left), region.cols), clamp(Math.floor(top), region.rows)];
  const [cols, rows] = [clamp(Math.ceil(right), region.cols) - col, clamp(Math.ceil(bottom), region.rows) - row];
  return overlapOf({ row, col, rows, cols }, wholeWindow(region));
}

/** 15 digits drop the noise of the arithmetic, so that a centre is the decimal that it stands for. */
function centres(edge: number, size: number, first: number, length: number): Float64Array {
  return Float64Array.from({ length }, (_, at) => Number((edge + (first + at + 0.5) * size).toPrecision(15)));
}

async function readPoints(
  raster: Raster,
  dimensions: ReadonlyMap<string, number>,
  { level, window, xs }: { level: number; window: Window; xs: Float64Array },
): Promise<Pick<ColumnsPart, 'count' | 'columns'>> {
  const { region } = raster;
  const cells = window.rows * window.cols;
  const bands = [...new Set(dimensions.values())];
  const values = bands.map(() => new Float64Array(cells));
  for (const [at, band] of bands.entries()) await raster.read(band, level, window, values[at]);
  const [x, y] = [new Float64Array(cells), new Float64Array(cells)];
  const ys = centres(region.north, -region.yresolution, window.row, window.rows);
  let count = 0;
  for (let row = 0, i = 0; row < window.rows; row++) {
    for (let col = 0; col < window.cols; col++, i++) {
      let isNull = true;
      for (let band = 0; band < values.length; band++) {
        values[band][count] = values[band][i];
        isNull &&= Number.isNaN(values[band][i]);
      }
      x[count] = xs[col];
      y[count] = ys[row];
      if (!isNull) count++;
    }
  }
  const columns = new Map([
    ['x', x],
    ['y', y],
  ]);
  if (raster.isVolume)
    columns.set('z', new Float64Array(count).fill(centres(region.bottom, region.zresolution, level, 1)[0]));
  for (const [name, band] of dimensions) columns.set(name, values[bands.indexOf(band)]);
  return { count, columns: new Map([...columns].map(([name, column]) => [name, column.slice(0, count)])) };
}

async function* cellParts(raster: Raster, name: string, box: Box | undefined): AsyncGenerator<ColumnsPart> {
  const { region } = raster;
  const dimensions = dimensionsOf(raster);
  const wanted = cellsNear(region, box);
  if (!wanted) return;
  const most = Math.ceil(VALUES_IN_PART / (dimensions.size + 2));
  const shape =
    wanted.cols <= most ? { rows: Math.floor(most / wanted.cols), cols: region.cols } : { rows: 1, cols: most };
  const allXs = centres(region.west, region.xresolution, wanted.col, wanted.cols);
  for (let level = 0; level < region.levels; level++) {
    for (const rows of cutWindow(wanted, { rows: ROWS_AT_A_TIME, cols: region.cols })) {
      if (raster.bands.every((_, band) => Number.isNaN(raster.constant?.(band, level, rows)))) continue;
      for (const window of cutWindow(rows, shape)) {
        const points = await readPoints(raster, dimensions, {
          level,
          window,
          xs: allXs.subarray(window.col - wanted.col),
        });
        const done = (level + (window.row + window.rows - wanted.row) / wanted.rows) / region.levels;
        if (points.count > 0) yield { decoder: 'columns', name, done, ...points };
      }
    }
  }
}

/** Takes over `bytes`. `band` is that of FILE:BAND. */
export async function openCells(bytes: ByteSource, context: SourceContext, band?: string): Promise<PointSource> {
  const options = { ...context, cacheBytes: CACHE };
  const location = bytes.url ?? bytes.name;
  const whole = await readRaster(await rasterBytesOf(bytes, options), besideRaster(location, options), options);
  try {
    const { name, size } = bytes;
    const raster = band === undefined ? whole : selectBands(whole, [bandIndex(whole, band, name)]);
    if (!colourBands(raster)) firstBand(raster, name, context.warn, raster.isVolume ? 'is the value' : 'is z');
    const { region, crs, isVolume } = raster;
    const dimensions = [...new Set([...AXES, ...dimensionsOf(raster).keys()])];
    return {
      name,
      // Only reading tells how many cells are not null, and where they are.
      header: { format: isVolume ? 'volume' : 'raster', version: null, count: null, bounds: null, crs, dimensions },
      cells: { region, isVolume },
      size,
      estimatedCount: region.cells,
      rereadable: true,
      parts: (box) => cellParts(raster, name, box),
      close: () => whole.close(),
    };
  } catch (error) {
    await whole.close();
    throw error;
  }
}
