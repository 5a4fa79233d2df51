// A map with nothing around it, a pixel for each cell, and the files that place it in a GIS.
import { PointbinError } from '../../base/errors.ts';
import { formatCount } from '../../base/format.ts';
import type { CreateOutput } from '../../base/output-file.ts';
import type { Run } from '../../base/run.ts';
import { crsToWkt } from '../../crs/resolve.ts';
import { roundToBand } from '../../raster/cell-type.ts';
import type { Raster } from '../../raster/raster.ts';
import { withExtension } from '../../raster/sidecar.ts';
import { colourBands } from '../../raster/true-colour.ts';
import { cropRaster } from '../../raster/views.ts';
import { STRIP_CELLS, strips } from '../../raster/windows.ts';
import { escapeXml } from '../../raster/xml.ts';
import type { Window } from '../../region/region.ts';
import { isShaded, styleOfBand } from '../look/band-style.ts';
import { blockFor } from '../look/blocks.ts';
import { bandKind, groundOfRaster } from '../look/captions.ts';
import { lightOn, type PaintedLayer, paint, paintColours, type Slopes, slopesOf, steepening } from '../look/paint.ts';
import { reduceBand } from '../look/reduce.ts';
import type { PictureOptions } from '../options.ts';
import { streamPng } from './stream.ts';

/** libpng, and so nearly every reader, refuses more. */
const LONGEST_SIDE = 1_000_000;
const MOST_PIXELS = 2 ** 32;
/** The colours are fitted to at most this many values. */
const MOST_FITTED = 2 ** 22;

type PaintStrip = (window: Window) => Promise<Uint8ClampedArray>;

async function layerOf(raster: Raster, band: number, window: Window): Promise<PaintedLayer> {
  const values = new Float64Array(window.rows * window.cols);
  await cropRaster(raster, window).read(band, 0, { ...window, row: 0, col: 0 }, values);
  roundToBand(values, raster.bands[band]);
  return { ...window, values };
}

async function bandPainter(raster: Raster, options: PictureOptions, run: Run): Promise<PaintStrip> {
  const { region } = raster;
  const kind = bandKind(raster, 0);
  const fitted = await reduceBand(raster, 0, { block: blockFor(region, MOST_FITTED, LONGEST_SIDE), kind }, run);
  const style = styleOfBand(kind, fitted.values, raster.bands[0], options);
  if (!isShaded(kind, options)) return async (window) => paint(await layerOf(raster, 0, window), style);

  const { perX, perY } = groundOfRaster(raster);
  const aspect = (region.xresolution * perX) / (region.yresolution * perY);
  // A row more on each side, and one steepening for all, leave no seam between strips.
  const slopesIn = async (window: Window): Promise<Slopes> =>
    slopesOf(await layerOf(raster, 0, { ...window, row: window.row - 1, rows: window.rows + 2 }), aspect, 1);
  const all = { roots: 0, sloping: 0 };
  for (const window of strips(region, STRIP_CELLS)) {
    const { roots, sloping } = await slopesIn(window);
    all.roots += roots;
    all.sloping += sloping;
    await run.checkpoint();
  }
  return async (window) =>
    paint(await layerOf(raster, 0, window), style, lightOn(await slopesIn(window), steepening(all)));
}

function writePlace({ region, crs }: Raster, path: string, create: CreateOutput): void {
  const { west, north, xresolution, yresolution } = region;
  const world = [xresolution, 0, 0, -yresolution, west + xresolution / 2, north - yresolution / 2];
  create(withExtension(path, '.pgw')).write(`${world.join('\n')}\n`);
  if (crs) create(`${path}.aux.xml`).write(`<PAMDataset>\n  <SRS>${escapeXml(crsToWkt(crs))}</SRS>\n</PAMDataset>\n`);
}

/** Of a colour image in bytes, or else of the first band. */
export async function writeBarePng(
  raster: Raster,
  path: string,
  create: CreateOutput,
  options: PictureOptions,
  run: Run,
): Promise<void> {
  const { region } = raster;
  if (Math.max(region.cols, region.rows) > LONGEST_SIDE || region.cells > MOST_PIXELS) {
    const problem = `${formatCount(region.cols)} x ${formatCount(region.rows)} pixels are too many for a PNG`;
    throw new PointbinError('LIMIT', `${path}: ${problem}; use a coarser resolution, or leave out \`bare\``);
  }
  const file = create(path);
  writePlace(raster, path, create);
  const rgb = colourBands(raster);
  const paintStrip: PaintStrip = rgb
    ? async (window) => paintColours(await Promise.all(rgb.map((band) => layerOf(raster, band, window))))
    : await bandPainter(raster, options, run);
  async function* painted(): AsyncGenerator<Uint8ClampedArray> {
    for (const window of strips(region, STRIP_CELLS)) {
      yield paintStrip(window);
      run.progress({ stage: 'writing', fraction: (window.row + window.rows) / region.rows });
      await run.checkpoint();
    }
  }
  await streamPng(file, { width: region.cols, height: region.rows }, painted());
}
