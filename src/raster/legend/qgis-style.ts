// NAME.qml, which QGIS loads with NAME.tif. It is for the blends that a colour table cannot hold.
import { existsSync } from 'node:fs';
import { formatNumber } from '../../base/format.ts';
import type { Band } from '../raster.ts';
import { readAt } from '../read-at.ts';
import { escapeXml } from '../xml.ts';
import { tableOfColours } from './aux-legend.ts';
import { hexColor, labelAt, labelRanges } from './legend.ts';
import { Palette } from './palette.ts';

const MARK = '<!-- The colours that pointbin stored with the raster of this name. -->\n';

/** Whether a style is there that pointbin did not write, and so may not replace. */
export function isForeignStyle(path: string): boolean {
  return existsSync(path) && Buffer.from(readAt(path, 0, MARK.length)).toString() !== MARK;
}

/** For the first of a file's samples. Undefined where there are no colours, or a colour table serves. */
export function qgisStyle(band: Band, samples = 1): string | undefined {
  const { stops } = new Palette(band.colors ?? []);
  if (stops.length === 0 || (samples === 1 && tableOfColours(band))) return undefined;
  const ranges = labelRanges(band.labels);
  const items = stops.map(({ value, channels }) => {
    const label = escapeXml(labelAt(ranges, value) ?? formatNumber(value));
    return `          <item value="${value}" color="${hexColor(channels)}" alpha="255" label="${label}"/>\n`;
  });
  const [min, max] = [stops[0].value, stops[stops.length - 1].value];
  return `${MARK}<qgis version="3.0" styleCategories="Symbology">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" classificationMin="${min}" classificationMax="${max}">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" minimumValue="${min}" maximumValue="${max}">
${items.join('')}        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>
`;
}
