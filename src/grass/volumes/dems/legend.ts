import { basename } from 'node:path';
import { type Channels, hexColor } from '../../../raster/legend/legend.ts';
import type { Raster } from '../../../raster/raster.ts';
import { rasterWith } from '../../../raster/raster-with.ts';

/** Names each label after the DEMs that have it, and gives it its colour. */
export function withLayerLegend(
  layers: Raster,
  dems: readonly string[],
  labels: readonly number[],
  palette: ReadonlyMap<number, Channels>,
): Raster {
  const stems = dems.map((dem) => basename(dem).replace(/\.(tiff?|asc)$/i, ''));
  const names = labels.map((label) => [label, stems.filter((_, at) => labels[at] === label).join(', ')]);
  const colors = [...palette].map(([value, colour]) => ({ value, color: hexColor(colour) }));
  const legend = { labels: Object.fromEntries(names), ...(colors.length > 0 && { colors }) };
  return rasterWith(layers, { bands: [{ ...layers.bands[0], ...legend }] });
}
