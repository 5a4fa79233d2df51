// NAME.aux.xml, where GDAL, QGIS and ArcGIS keep what they cannot or may not put in a raster. It overrides the raster.
import { PointbinError, type Warn } from '../base/errors.ts';
import type { OpenBeside } from './bytes.ts';
import { hexColor, type Legend } from './legend/legend.ts';
import { parseLooseNumber } from './meaning.ts';
import { textBeside } from './sidecar.ts';
import { unescapeXml, xmlElements, xmlText } from './xml.ts';

export interface AuxBand extends Legend {
  readonly name?: string;
  readonly nodata?: number;
  readonly scale?: number;
  readonly offset?: number;
}

export interface AuxXml {
  readonly crsText?: string;
  readonly transform?: readonly number[];
  /** Of the default domain. */
  readonly metadata: Readonly<Record<string, string>>;
  /** Counted from 0. */
  readonly bands: ReadonlyMap<number, AuxBand>;
}

const NOTHING: AuxXml = { metadata: {}, bands: new Map() };

function parseBand(xml: string, name: string): AuxBand {
  const number = (element: string): number | undefined => {
    const text = xmlText(xml, element);
    const value = text === undefined ? undefined : parseLooseNumber(text);
    if (text === undefined || (element === 'NoDataValue' ? value !== undefined : Number.isFinite(value))) return value;
    throw new PointbinError('BAD_DATA', `${name}: its ${element} "${text.slice(0, 40)}" is not a number; correct it`);
  };
  const labels = xmlElements(xml, 'Category')
    .map(({ body }, value) => [value, unescapeXml(body)])
    .filter(([, label]) => label);
  const colors = xmlElements(xml, 'Entry').flatMap(({ attribute }, value) =>
    attribute('c4') === '0' ? [] : { value, color: hexColor(['c1', 'c2', 'c3'].map((key) => Number(attribute(key)))) },
  );
  return {
    name: xmlText(xml, 'Description'),
    nodata: number('NoDataValue'),
    scale: number('Scale'),
    offset: number('Offset'),
    unit: xmlText(xml, 'UnitType'),
    labels: labels.length > 0 ? Object.fromEntries(labels) : undefined,
    colors: colors.length > 0 ? colors : undefined,
  };
}

export function parseAuxXml(text: string, name: string, warn: Warn): AuxXml {
  const xml = xmlElements(text.replace(/<!--.*?(-->|$)/gs, ''), 'PAMDataset')[0]?.body;
  if (xml === undefined) {
    if (text.includes('<PAMDataset')) warn(`${name}: is cut short, so any nodata value or scale in it is ignored`);
    return NOTHING;
  }
  const bands = xmlElements(xml, 'PAMRasterBand');
  const [top] = xml.split('<PAMRasterBand', 1);
  const items = xmlElements(top, 'Metadata')
    .filter(({ attribute }) => !attribute('domain'))
    .flatMap(({ body }) => xmlElements(body, 'MDI'));
  return {
    crsText: xmlText(xml, 'SRS'),
    transform: xmlText(xml, 'GeoTransform')?.split(',').map(Number),
    metadata: Object.fromEntries(items.map(({ attribute, body }) => [attribute('key') ?? '', unescapeXml(body)])),
    bands: new Map(bands.map(({ attribute, body }) => [Number(attribute('band')) - 1, parseBand(body, name)])),
  };
}

export async function readAuxXml(beside: OpenBeside, warn: Warn): Promise<AuxXml> {
  const file = await textBeside(beside, ['+.aux.xml', '+.AUX.XML']);
  return file ? parseAuxXml(file.text, file.name, warn) : NOTHING;
}
