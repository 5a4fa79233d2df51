import { parse } from 'node:path';
import { encode } from 'fast-png';
import type { OutputFile } from '../../base/output-file.ts';
import type { Run } from '../../base/run.ts';
import type { Raster } from '../../raster/raster.ts';
import { colourBands } from '../../raster/true-colour.ts';
import { bandKind, bandLabel, describeGrid, describeReduction } from '../look/captions.ts';
import { reduceBand } from '../look/reduce.ts';
import type { PictureOptions } from '../options.ts';
import { drawFigure } from './figure.ts';
import { type Panel, panelDrawing } from './panel.ts';
import { planAxes, planSize } from './plan.ts';
import { volumePanels } from './volume-panels.ts';

const MOST_BANDS = 12;
/** The longer side of a map in pixels, when there are one, up to four, and more. */
const MAP_SIZES = [1000, 600, 420];

async function bandPanels(raster: Raster, run: Run): Promise<{ panels: Panel[]; notes: string[] }> {
  const { region, bands } = raster;
  const rgb = colourBands(raster);
  // A colour image is one panel, in the place of its red.
  const isPartOfImage = (band: number): boolean =>
    rgb !== undefined && band !== rgb[0] && bands[band].channel !== undefined;
  const all = [...bands.keys()].filter((band) => !isPartOfImage(band));
  const shown = all.slice(0, MOST_BANDS);
  const size = planSize(raster, MAP_SIZES[shown.length === 1 ? 0 : shown.length <= 4 ? 1 : 2]);
  const block = { cols: Math.ceil(region.cols / size.width), rows: Math.ceil(region.rows / size.height), levels: 1 };
  const panels: Panel[] = [];
  for (const band of shown) {
    const kind = bandKind(raster, band);
    const layers = [];
    for (const one of band === rgb?.[0] ? rgb : [band])
      layers.push(await reduceBand(raster, one, { block, kind }, run));
    const content =
      layers.length > 1
        ? { heading: 'true colour', colours: layers }
        : { heading: bandLabel(raster, band), band: bands[band] };
    panels.push({ ...size, ...planAxes(raster, block), ...content, kind, layer: layers[0] });
  }
  const notes = describeReduction(
    raster,
    block,
    panels.map(({ kind }) => kind),
  );
  if (all.length > MOST_BANDS) notes.push(`The first ${MOST_BANDS} of ${bands.length} bands.`);
  return { panels, notes };
}

/** The number of columns that makes the figure a little wider than high, with few gaps in its last row. */
function columnsFor(panels: readonly Panel[]): number {
  const [{ width, height }] = panels;
  const ideal = Math.sqrt((1.3 * panels.length * (height + 100)) / (width + 200));
  const rows = Math.ceil(panels.length / Math.max(1, Math.round(ideal)));
  return Math.ceil(panels.length / rows);
}

/** Draws a quick look: a map of each band, or four views of a volume. The title is the file's name unless given. */
export async function writePng(
  raster: Raster,
  file: OutputFile,
  { title, ...options }: PictureOptions & { title?: string },
  run: Run,
): Promise<void> {
  const { panels, notes } = await (raster.isVolume ? volumePanels : bandPanels)(raster, run);
  const { width, height, pixels } = drawFigure({
    title: title ?? parse(file.path).name,
    subtitle: describeGrid(raster),
    panels: panels.map((panel) => panelDrawing(panel, options)),
    columns: raster.isVolume ? 2 : columnsFor(panels),
    notes,
  });
  file.write(encode({ width, height, data: pixels }, { zlib: { level: 6 } }));
}
