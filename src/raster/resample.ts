import type { Region, Window } from '../region/region.ts';
import type { Raster } from './raster.ts';
import { rasterWith } from './raster-with.ts';

/** A source is read in pieces of at most this many cells a side, however coarse the target. */
const PIECE = 512;

/** Target cells `start` to `end`, whose source cells are `first` to `last`. */
interface Span {
  start: number;
  end: number;
  first: number;
  last: number;
}

/** For each target cell on one axis, the source cell under its centre, or -1. */
function sourceCells(start: number, count: number, locate: (centre: number) => number, limit: number): Int32Array {
  const cells = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const cell = Math.floor(locate(start + i + 0.5));
    cells[i] = cell >= 0 && cell < limit ? cell : -1;
  }
  return cells;
}

function spansOf(cells: Int32Array): Span[] {
  const spans: Span[] = [];
  let span: Span | undefined;
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i];
    if (cell < 0) continue;
    if (span?.end === i && cell >= span.last && cell < span.first + PIECE) {
      span.end++;
      span.last = cell;
    } else {
      span = { start: i, end: i + 1, first: cell, last: cell };
      spans.push(span);
    }
  }
  return spans;
}

function pieceOf(rows: Span, cols: Span): Window {
  return { row: rows.first, col: cols.first, rows: rows.last - rows.first + 1, cols: cols.last - cols.first + 1 };
}

function isSameGrid(a: Region, b: Region): boolean {
  return (['north', 'south', 'east', 'west', 'rows', 'cols'] as const).every((key) => a[key] === b[key]);
}

/**
 * A raster seen through another region, as GRASS reads one: each cell takes the value under its centre. Ties go east,
 * south and up, and outside is null. A 2D raster is the same at every level. Longitudes wrap.
 */
export function resample(raster: Raster, region: Region): Raster {
  const from = raster.region;
  const wraps = raster.crs?.unit === 'degree';
  const locateCol = (centre: number): number => {
    const x = region.west + centre * region.xresolution - from.west;
    return (wraps ? x - 360 * Math.floor(x / 360) : x) / from.xresolution;
  };
  const locateRow = (centre: number): number =>
    (from.north - (region.north - centre * region.yresolution)) / from.yresolution;
  const locateLevel = (centre: number): number =>
    raster.isVolume ? (region.bottom + centre * region.zresolution - from.bottom) / from.zresolution : 0;
  const locate = (level: number, window: Window): { level: number; rows: Int32Array; cols: Int32Array } => ({
    level: sourceCells(level, 1, locateLevel, from.levels)[0],
    rows: sourceCells(window.row, window.rows, locateRow, from.rows),
    cols: sourceCells(window.col, window.cols, locateCol, from.cols),
  });

  return rasterWith(raster, {
    region,
    async read(band, targetLevel, window, into) {
      const { level, rows, cols } = locate(targetLevel, window);
      if (level >= 0 && isSameGrid(from, region)) return raster.read(band, level, window, into);
      into.fill(Number.NaN, 0, window.rows * window.cols);
      if (level < 0) return;
      const colSpans = spansOf(cols);
      for (const rowSpan of spansOf(rows)) {
        for (const colSpan of colSpans) {
          const piece = pieceOf(rowSpan, colSpan);
          const values = new Float64Array(piece.rows * piece.cols);
          await raster.read(band, level, piece, values);
          for (let row = rowSpan.start; row < rowSpan.end; row++) {
            const [source, target] = [(rows[row] - piece.row) * piece.cols - piece.col, row * window.cols];
            for (let col = colSpan.start; col < colSpan.end; col++) into[target + col] = values[source + cols[col]];
          }
        }
      }
    },
    constant(band, targetLevel, window) {
      const { level, rows, cols } = locate(targetLevel, window);
      if (level < 0) return Number.NaN;
      const colSpans = spansOf(cols);
      let shared = rows.includes(-1) || cols.includes(-1) ? Number.NaN : undefined;
      for (const rowSpan of spansOf(rows)) {
        for (const colSpan of colSpans) {
          const value = raster.constant?.(band, level, pieceOf(rowSpan, colSpan));
          if (value === undefined || !Object.is(value, shared ?? value)) return undefined;
          shared = value;
        }
      }
      return shared;
    },
  });
}
