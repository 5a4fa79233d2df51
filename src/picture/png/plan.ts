import type { Raster } from '../../raster/raster.ts';
import type { ReducedShape } from '../look/blocks.ts';
import { groundOfRaster } from '../look/captions.ts';
import type { Panel } from './panel.ts';

/** A strip thinner than this many pixels is widened to it. */
const THINNEST = 24;
/** A grid is shown cell for pixel up to this multiple of the size aimed at. */
const TOLERANCE = 1.6;

/** The size of the view from above: near `target` pixels on its longer side, and whole pixels to a square cell. */
export function planSize(raster: Raster, target: number): Pick<Panel, 'width' | 'height' | 'ground'> {
  const { cols, rows, xresolution, yresolution } = raster.region;
  const ground = groundOfRaster(raster);
  const [cellWidth, cellHeight] = [xresolution * ground.perX, yresolution * ground.perY];
  const finer = Math.min(cellWidth, cellHeight);
  const [across, down] = [cols * (cellWidth / finer), rows * (cellHeight / finer)];
  const longer = Math.max(across, down);
  const zoom = longer > target ? 1 / Math.ceil(longer / (target * TOLERANCE)) : Math.round(target / longer);
  const [width, height] = [across, down].map((length) => Math.ceil(length * zoom - 1e-6));
  if (Math.min(width, height) >= THINNEST) return { width, height, ground };
  return { width: Math.max(width, THINNEST), height: Math.max(height, THINNEST) };
}

/** The axes of the view from above, for a layer reduced by `block`. */
export function planAxes({ region }: Raster, block: ReducedShape): Pick<Panel, 'across' | 'down'> {
  return {
    across: { from: region.west, to: region.east, cells: region.cols / block.cols },
    down: { from: region.north, to: region.south, cells: region.rows / block.rows },
  };
}
