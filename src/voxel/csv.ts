import { csvHeader } from '../base/csv.ts';
import type { OutputFile } from '../base/output-file.ts';
import type { Run } from '../base/run.ts';
import { shortestText } from '../raster/ascii/write.ts';
import type { Raster } from '../raster/raster.ts';
import { stripReader, walkStrips } from './walk.ts';

const LINES_IN_WRITE = 2 ** 14;
const FORMS = { csv: { separator: ',', nullText: '' }, xyz: { separator: ' ', nullText: 'nan' } };

/** 15 digits drop the noise of the arithmetic, and nothing else. */
function centre(edge: number, index: number, size: number): number {
  return Number((edge + (index + 0.5) * size).toPrecision(15));
}

/** A line for each occupied cell: its centre and its values. Where no count is at hand, occupied means not null. */
export async function writeCellLines(
  raster: Raster,
  file: OutputFile,
  format: keyof typeof FORMS,
  run: Run,
): Promise<void> {
  const { region, bands, isVolume, occupancy } = raster;
  const readers = bands.map((_, band) => stripReader(raster, band));
  const readOccupancy = occupancy && stripReader(occupancy);
  const { separator, nullText } = FORMS[format];
  if (format === 'csv') file.write(csvHeader([...(isVolume ? 'xyz' : 'xy'), ...bands.map(({ name }) => name)]));
  for await (const strip of walkStrips(region, {}, run)) {
    const { level, window } = strip;
    if (occupancy?.constant?.(0, level, window) === 0) continue;
    const columns = await Promise.all(readers.map((read) => read(strip)));
    const counts = await readOccupancy?.(strip);
    const z = isVolume ? `${separator}${centre(region.bottom, level, region.zresolution)}` : '';
    const lines: string[] = [];
    for (let i = 0; i < columns[0].length; i++) {
      if (counts ? counts[i] === 0 : columns.every((values) => Number.isNaN(values[i]))) continue;
      const x = centre(region.west, window.col + (i % window.cols), region.xresolution);
      const y = centre(region.north, window.row + Math.floor(i / window.cols), -region.yresolution);
      const values = columns.map((column, band) =>
        Number.isNaN(column[i]) ? nullText : shortestText(column[i], bands[band].type),
      );
      if (lines.push(`${x}${separator}${y}${z}${separator}${values.join(separator)}\n`) === LINES_IN_WRITE)
        file.write(lines.splice(0).join(''));
    }
    file.write(lines.join(''));
  }
}
