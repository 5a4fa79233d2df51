// The files beside a GeoTIFF from which a GIS takes its labels and colours.
import type { Warn } from '../../base/errors.ts';
import type { CreateOutput } from '../../base/output-file.ts';
import type { Raster } from '../raster.ts';
import { withExtension } from '../sidecar.ts';
import { auxXmlOf } from './aux-legend.ts';
import { isForeignStyle, qgisStyle } from './qgis-style.ts';

export function stylePath(path: string): string {
  return withExtension(path, '.qml');
}

/** QGIS opens on the first band, so the style is for that. Returns whether it needs a style. */
export function writeStyle(
  { bands, region }: Pick<Raster, 'bands' | 'region'>,
  path: string,
  create: CreateOutput,
  warn: Warn,
): boolean {
  const [style, target] = [qgisStyle(bands[0], bands.length * region.levels), stylePath(path)];
  if (!style) return false;
  if (isForeignStyle(target)) warn(`${target} is kept, so QGIS will show its colours and not the new ones`);
  else create(target).write(style);
  return true;
}

export function writeLegendFiles(raster: Raster, path: string, create: CreateOutput, warn: Warn): void {
  const aux = auxXmlOf(raster);
  if (aux) create(`${path}.aux.xml`).write(aux);
  writeStyle(raster, path, create, warn);
}
