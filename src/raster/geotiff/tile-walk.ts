import type { Window } from '../../region/region.ts';
import type { Raster } from '../raster.ts';
import { onlyValue, sharedConstant } from '../windows.ts';
import type { TileSums } from './band-statistics.ts';
import type { TileEncoder } from './tile-encoder.ts';
import { type Tiling, tileWindow } from './tiling.ts';

/** One band of a GeoTIFF: a level of one of the raster's bands. */
export interface Plane {
  readonly band: number;
  readonly level: number;
}

export interface Tile {
  /** 0 for the full image, then the overviews. */
  readonly image: number;
  /** Its place among the plane's tiles in that image. */
  readonly index: number;
  readonly window: Window;
  /** One value for all cells, or the window's values, which are good until the next tile is asked for. */
  readonly cells: number | Float64Array;
  readonly sums: TileSums;
}

/** Writes the half-size version of `child` into its quarter of the tile at `parent`. */
function shrink({ window, cells }: Tile, parent: Window, into: Float64Array, averages: boolean): void {
  const { rows, cols } = window;
  for (let row = 0; row < rows; row += 2) {
    let at = ((window.row + row) / 2 - parent.row) * parent.cols + window.col / 2 - parent.col;
    if (typeof cells === 'number') {
      into.fill(cells, at, at + Math.ceil(cols / 2));
      continue;
    }
    for (let col = 0; col < cols; col += 2) {
      let sum = 0;
      let count = 0;
      for (let corner = 0; corner < 4 && (averages || count === 0); corner++) {
        const value = cells[Math.min(row + (corner >> 1), rows - 1) * cols + Math.min(col + (corner & 1), cols - 1)];
        if (Number.isNaN(value)) continue;
        sum += value;
        count++;
      }
      into[at++] = count > 0 ? sum / count : Number.NaN;
    }
  }
}

/**
 * Yields every tile of one plane, rounded to its band's type, for the full image and any overviews. An overview's tile
 * follows the four that it is made of, so the raster is read once and memory holds one tile per image.
 * Overviews average the cells that are not null; of what may be codes, they pick one.
 */
export async function* walkTiles(
  raster: Raster,
  plane: Plane,
  images: readonly Tiling[],
  encoder: TileEncoder,
): AsyncGenerator<Tile> {
  const band = raster.bands[plane.band];
  const averages = band.channel !== undefined || (band.type !== 'int32' && !band.labels);

  async function* walk(image: number, down: number, across: number): AsyncGenerator<Tile, Tile> {
    const window = tileWindow(images[image], down, across);
    let values = encoder.buffers[image].subarray(0, window.rows * window.cols);
    let constant: number | undefined;
    if (image === 0) {
      constant = raster.constant?.(plane.band, plane.level, window);
      if (constant === undefined) await raster.read(plane.band, plane.level, window, values);
    } else {
      const finer = images[image - 1];
      const children: Tile[] = [];
      for (let row = 2 * down; row < Math.min(2 * down + 2, finer.down); row++) {
        for (let col = 2 * across; col < Math.min(2 * across + 2, finer.across); col++) {
          const child = yield* walk(image - 1, row, col);
          if (typeof child.cells !== 'number') shrink(child, window, values, averages);
          children.push(child);
        }
      }
      constant = sharedConstant(children, ({ cells }) => (typeof cells === 'number' ? cells : undefined));
      for (const child of children) {
        if (constant === undefined && typeof child.cells === 'number') shrink(child, window, values, false);
      }
    }
    if (constant !== undefined) values = values.subarray(0, 1).fill(constant);
    const sums = encoder.round(values, band);
    const isEven = sums.count === 0 || (sums.count === values.length && sums.min === sums.max);
    const cells = (isEven ? onlyValue(values) : undefined) ?? values;
    const tile = { image, index: down * images[image].across + across, window, cells, sums };
    yield tile;
    return tile;
  }

  const top = images.length - 1;
  for (let down = 0; down < images[top].down; down++) {
    for (let across = 0; across < images[top].across; across++) yield* walk(top, down, across);
  }
}
