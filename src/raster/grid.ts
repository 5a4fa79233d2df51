import ndarray from 'ndarray';
import { PointbinError } from '../base/errors.ts';
import { formatCount } from '../base/format.ts';
import type { Crs } from '../crs/crs.ts';
import { type Region, roundingSlack } from '../region/region.ts';
import { roundToBand } from './cell-type.ts';
import type { Block, Cells, Grid, GridLegend, GridReader } from './grid-types.ts';
import { gridLegendOf, withGridLegend } from './legend/grid-legend.ts';
import type { CellType, Raster } from './raster.ts';
import { memoryRaster } from './views.ts';
import { offsetIn, STRIP_CELLS, strips } from './windows.ts';

/** 4 GB of float64, the most that Node 20 puts in one array without trouble. */
const MOST_CELLS_IN_MEMORY = 2 ** 29;

function checkSize(cells: number): void {
  if (cells <= MOST_CELLS_IN_MEMORY) return;
  const problem = `${formatCount(cells)} cells are more than the ${formatCount(MOST_CELLS_IN_MEMORY)} that are put in memory`;
  throw new PointbinError('LIMIT', `${problem}; keep the grid in a file, and read parts of it through openGrid`);
}

function checkRange(axis: string, start: number, count: number, size: number): void {
  if (Number.isInteger(start) && Number.isInteger(count) && start >= 0 && count >= 1 && start + count <= size) return;
  const asked = count === 1 ? `${axis} ${start}` : `${count} ${axis}s from ${start}`;
  throw new PointbinError('BAD_OPTION', `the grid has ${axis}s 0 to ${size - 1}, not ${asked}`);
}

/** Other programs' files may give two bands one name. */
function distinctNames({ bands }: Raster): string[] {
  const names = new Set<string>();
  for (let [index, { name }] of bands.entries()) {
    while (names.has(name)) name += `_${index + 1}`;
    names.add(name);
  }
  return [...names];
}

export class RasterGrid implements GridReader {
  readonly region: Region;
  readonly crs: Crs | null;
  readonly isVolume: boolean;
  readonly names: readonly string[];
  readonly types: Readonly<Record<string, CellType>>;
  readonly metadata: Readonly<Record<string, string>>;
  title: string | undefined;
  units: GridLegend['units'];
  labels: GridLegend['labels'];
  colors: GridLegend['colors'];
  readonly #raster: Raster;

  constructor(raster: Raster) {
    this.#raster = raster;
    ({ region: this.region, crs: this.crs, isVolume: this.isVolume, metadata: this.metadata } = raster);
    this.names = distinctNames(raster);
    this.types = Object.fromEntries(this.names.map((name, band) => [name, raster.bands[band].type]));
    ({
      title: this.title,
      units: this.units,
      labels: this.labels,
      colors: this.colors,
    } = gridLegendOf(raster, this.names));
  }

  static rasterOf(grid: RasterGrid): Raster {
    return withGridLegend(grid.#raster, grid.names, grid);
  }

  async get({ level, row, col }: Parameters<GridReader['get']>[0], band?: string): Promise<number> {
    if (this.isVolume && level === undefined) throw new PointbinError('BAD_OPTION', 'a voxel needs a level');
    return (await this.block({ level, row, col, levels: 1, rows: 1, cols: 1 }, band)).data[0];
  }

  async valueAt({ x, y, z }: Parameters<GridReader['valueAt']>[0], band?: string): Promise<number> {
    if (this.isVolume && z === undefined) throw new PointbinError('BAD_OPTION', 'a point in a volume needs a z');
    const { north, south, east, west, top, bottom, rows, cols, levels, ...sizes } = this.region;
    // As in binning, a coordinate that is on an edge in decimal counts as on it.
    const col = Math.floor((x - west + roundingSlack(west, east)) / sizes.xresolution);
    const row = Math.floor((north - y + roundingSlack(south, north)) / sizes.yresolution);
    const level = this.isVolume
      ? Math.floor(((z as number) - bottom + roundingSlack(bottom, top)) / sizes.zresolution)
      : 0;
    const isInside = col >= 0 && col < cols && row >= 0 && row < rows && level >= 0 && level < levels;
    return isInside ? this.get({ level, row, col }, band) : Number.NaN;
  }

  async level(level: number, band?: string): Promise<Cells> {
    return ndarray((await this.block({ level, levels: 1 }, band)).data, [this.region.rows, this.region.cols]);
  }

  async column({ row, col }: Parameters<GridReader['column']>[0], band?: string): Promise<Float64Array> {
    return (await this.block({ row, col, rows: 1, cols: 1 }, band)).data;
  }

  async block(block: Block, band: string = this.names[0]): Promise<Cells> {
    const { region } = this;
    const index = this.names.indexOf(band);
    if (index < 0)
      throw new PointbinError('BAD_OPTION', `there is no band "${band}"; the bands are ${this.names.join(', ')}`);
    const { level = 0, row = 0, col = 0 } = block;
    const { levels = region.levels - level, rows = region.rows - row, cols = region.cols - col } = block;
    checkRange('level', level, levels, region.levels);
    checkRange('row', row, rows, region.rows);
    checkRange('col', col, cols, region.cols);
    checkSize(levels * rows * cols);
    const values = new Float64Array(levels * rows * cols);
    for (let i = 0; i < levels; i++) {
      const into = values.subarray(i * rows * cols, (i + 1) * rows * cols);
      await this.#raster.read(index, level + i, { row, col, rows, cols }, into);
    }
    roundToBand(values, this.#raster.bands[index]);
    return ndarray(values, this.isVolume ? [levels, rows, cols] : [rows, cols]);
  }

  async *rows(band?: string): AsyncGenerator<{ level: number; row: number; values: Float64Array }> {
    const { levels, cols } = this.region;
    for (let level = 0; level < levels; level++) {
      for (const strip of strips(this.region, Math.max(cols, STRIP_CELLS))) {
        const { data } = await this.block({ ...strip, level, levels: 1 }, band);
        for (let row = strip.row; row < strip.row + strip.rows; row++) {
          const start = offsetIn(strip, row, 0);
          yield { level, row, values: data.slice(start, start + cols) };
        }
      }
    }
  }

  close(): Promise<void> {
    return this.#raster.close();
  }
}

/** Loads all cells of a raster, which stays open. */
export async function toGrid(raster: Raster): Promise<Grid> {
  checkSize(raster.region.cells * raster.bands.length);
  const source = new RasterGrid(raster);
  // Side by side, for bands that are computed together.
  const loaded = await Promise.all(source.names.map(async (name) => [name, await source.block({}, name)] as const));
  const bands = loaded.map(([name, { data }], at) => ({ ...raster.bands[at], name, isByte: undefined, values: data }));
  const { region, crs, isVolume, metadata } = raster;
  const grid = new RasterGrid(memoryRaster({ region, crs, isVolume, metadata, bands }));
  return Object.assign(grid, { bands: Object.fromEntries(loaded) });
}
