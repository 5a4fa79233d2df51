// Changes what a stored raster says of itself, in its GeoTIFF and in the files beside it.
import { existsSync, rmSync } from 'node:fs';
import { onFile, type Warn } from '../../base/errors.ts';
import { writeOutputs } from '../../base/output-file.ts';
import { readTextFile } from '../../base/text-file.ts';
import { editMetadata } from '../geotiff/edit-metadata.ts';
import { replaceItems } from '../geotiff/gdal-metadata.ts';
import { isLegendItem, legendItems } from '../geotiff/own-metadata.ts';
import { openRaster } from '../open.ts';
import type { Band } from '../raster.ts';
import { withoutElements, xmlElements } from '../xml.ts';
import { auxBand, isOwnTable, legendElements } from './aux-legend.ts';
import { type Legend, legendIn } from './legend.ts';
import { isForeignStyle } from './qgis-style.ts';
import { stylePath, writeStyle } from './sidecars.ts';

/** What is given replaces what is there, and what is empty removes it. */
export interface Redescription extends Legend {
  readonly metadata?: Readonly<Record<string, string>>;
}

const REPLACED = ['CategoryNames', 'ColorTable', 'UnitType'];
const TABLE = 'GDALRasterAttributeTable';

/** Keeps all else, such as a nodata value or an attribute table of more columns than ours. Empty if nothing is left. */
function editedAux(xml: string, sample: number, band: Band, samples: number, keys: readonly string[]): string {
  const [{ body = '' } = {}] = xmlElements(xml, 'PAMDataset');
  const isIt = ({ attribute }: { attribute(name: string): string | undefined }): boolean =>
    Number(attribute('band')) === sample + 1;
  let kept = xmlElements(body, 'PAMRasterBand').find(isIt)?.body ?? '';
  for (const name of REPLACED) kept = withoutElements(kept, name);
  kept = withoutElements(kept, 'ColorInterp', (element) => element.body === 'Palette');
  kept = withoutElements(kept, TABLE, (element) => isOwnTable(element.body)).trim();
  const added = legendElements(band, samples, !kept.includes(`<${TABLE}`));
  const lines = [...(kept ? [kept] : []), ...added];
  const others = withoutElements(withoutElements(body, 'PAMRasterBand', isIt), 'MDI', ({ attribute }) =>
    keys.includes(attribute('key') ?? ''),
  ).trim();
  const content = (others && `  ${others}\n`) + (lines.length > 0 ? auxBand(sample, lines) : '');
  return content && `<PAMDataset>\n${content}</PAMDataset>\n`;
}

/** `band` counts from 0 in a 2D raster. */
export async function redescribe(path: string, band: number, changes: Redescription, warn: Warn): Promise<void> {
  const stored = await openRaster(path);
  await stored.close();
  const { metadata = {}, ...legend } = changes;
  const { name, type } = stored.bands[band];
  const changed = { name, type, ...legendIn({ ...stored.bands[band], ...legend }) };
  const [auxPath, style, keys] = [`${path}.aux.xml`, stylePath(path), Object.keys(metadata)];
  const aux = editedAux(existsSync(auxPath) ? readTextFile(auxPath) : '', band, changed, stored.bands.length, keys);
  const items = [
    ...Object.entries(metadata).flatMap(([key, value]) => (value ? { name: key, value } : [])),
    ...legendItems(changed).map((item) => ({ ...item, sample: band })),
  ];
  const needsStyle = await writeOutputs({ overwrite: true }, async (create) => {
    if (aux) create(auxPath).write(aux);
    const isStyled = band > 0 || writeStyle({ ...stored, bands: stored.bands.with(0, changed) }, path, create, warn);
    await editMetadata(path, (xml) =>
      replaceItems(
        xml,
        (item) => (item.sample === undefined ? keys.includes(item.name) : item.sample === band && isLegendItem(item)),
        items,
      ),
    );
    return isStyled;
  });
  const stale = [...(aux ? [] : [auxPath]), ...(needsStyle || isForeignStyle(style) ? [] : [style])];
  for (const sidecar of stale) onFile(sidecar, () => rmSync(sidecar, { force: true }));
}
