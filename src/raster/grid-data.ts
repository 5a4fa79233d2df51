import type { NdArray } from 'ndarray';
import { PointbinError } from '../base/errors.ts';
import { toCrs } from '../crs/parse.ts';
import { Region } from '../region/region.ts';
import { CELL_TYPES } from './cell-type.ts';
import type { GridData } from './grid-types.ts';
import { withGridLegend } from './legend/grid-legend.ts';
import type { CellType, Raster } from './raster.ts';
import { memoryRaster } from './views.ts';

const INTEGER_ARRAYS = [Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array];

function naturalType(values: unknown): CellType {
  if (INTEGER_ARRAYS.some((kind) => values instanceof kind)) return 'int32';
  return values instanceof Float32Array ? 'float32' : 'float64';
}

/** The cells in reading order. Only a view, such as a transposed or flipped ndarray, has to be copied. */
function flatten(name: string, cells: NdArray | ArrayLike<number>, region: Region): ArrayLike<number> {
  const { levels, rows, cols } = region;
  const given = 'shape' in cells ? cells.shape : [cells.length];
  const fitting = [[region.cells], [levels, rows, cols], ...(levels === 1 ? [[rows, cols]] : [])];
  if (!fitting.some((shape) => shape.join() === given.join())) {
    const needed = (fitting.at(-1) as number[]).join(' x ');
    throw new PointbinError('BAD_OPTION', `band "${name}" has ${given.join(' x ')} cells, but the region ${needed}`);
  }
  if (!('shape' in cells)) return cells;
  const { offset, stride } = cells;
  const data = cells.data as ArrayLike<number>;
  const [perCol, perRow = cols * perCol, perLevel = rows * perRow] = stride.toReversed();
  if (offset === 0 && perCol === 1 && perRow === cols && perLevel === rows * cols) return data;
  return new Float64Array(region.cells).map(
    (_, i) =>
      data[
        offset + Math.floor(i / (rows * cols)) * perLevel + (Math.floor(i / cols) % rows) * perRow + (i % cols) * perCol
      ],
  );
}

export async function rasterFromData(data: GridData): Promise<Raster> {
  const region = data.region instanceof Region ? data.region : new Region(data.region);
  const bands = Object.entries(data.bands).map(([name, cells]) => {
    const declared = data.types && Object.hasOwn(data.types, name) ? data.types[name] : undefined;
    const type = declared ?? naturalType('shape' in cells ? cells.data : cells);
    if (CELL_TYPES.includes(type)) return { name, type, values: flatten(name, cells, region) };
    throw new PointbinError('BAD_OPTION', `the type of band "${name}" is one of ${CELL_TYPES.join(', ')}, not ${type}`);
  });
  if (bands.length === 0) throw new PointbinError('BAD_OPTION', 'a grid needs at least one band');
  const crs = data.crs ? toCrs(data.crs) : null;
  const [isVolume, names] = [data.isVolume || region.levels > 1, Object.keys(data.bands)];
  const raster = memoryRaster({ region, crs, isVolume, bands, metadata: data.metadata });
  return withGridLegend(raster, names, { title: data.metadata?.title, ...data });
}
