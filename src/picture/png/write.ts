import { parse } from 'node:path';
import { encode } from 'fast-png';
import type { OutputFile } from '../../base/output-file.ts';
import type { Run } from '../../base/run.ts';
import type { Raster } from '../../raster/raster.ts';
import { bandKind, bandLabel, describeGrid, describeReduction } from '../look/captions.ts';
import { reduceBand } from '../look/reduce.ts';
import { drawFigure } from './figure.ts';
import { type Panel, panelDrawing } from './panel.ts';
import { planAxes, planSize } from './plan.ts';
import { volumePanels } from './volume-panels.ts';

const MOST_BANDS = 12;
/** The longer side of a map in pixels, when there are one, up to four, and more. */
const MAP_SIZES = [1000, 600, 420];

async function bandPanels(raster: Raster, run: Run): Promise<{ panels: Panel[]; notes: string[] }> {
  const { region, bands } = raster;
  const kinds = bands.slice(0, MOST_BANDS).map((_, band) => bandKind(raster, band));
  const size = planSize(raster, MAP_SIZES[kinds.length === 1 ? 0 : kinds.length <= 4 ? 1 : 2]);
  const block = { cols: Math.ceil(region.cols / size.width), rows: Math.ceil(region.rows / size.height), levels: 1 };
  const panels: Panel[] = [];
  for (const [band, kind] of kinds.entries()) {
    const layer = await reduceBand(raster, band, { block, kind }, run);
    panels.push({ ...size, ...planAxes(raster, block), heading: bandLabel(raster, band), kind, layer });
  }
  const notes = describeReduction(raster, block, kinds);
  if (bands.length > MOST_BANDS) notes.push(`The first ${MOST_BANDS} of ${bands.length} bands.`);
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
  { title }: { title?: string },
  run: Run,
): Promise<void> {
  const { panels, notes } = await (raster.isVolume ? volumePanels : bandPanels)(raster, run);
  const { width, height, pixels } = drawFigure({
    title: title ?? parse(file.path).name,
    subtitle: describeGrid(raster),
    panels: panels.map(panelDrawing),
    columns: raster.isVolume ? 2 : columnsFor(panels),
    notes,
  });
  file.write(encode({ width, height, data: pixels }, { zlib: { level: 6 } }));
}
