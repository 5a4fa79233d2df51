// What a GeoTIFF and its sidecar say of each sample: its name, its meaning and its legend.
import type { Warn } from '../../base/errors.ts';
import { KEY } from '../../crs/geokey-directory.ts';
import type { AuxXml } from '../aux-xml.ts';
import { type ColorRule, hexColor, legendIn } from '../legend/legend.ts';
import { laterLegend } from '../legend/tables.ts';
import { type Meaning, overridden, parseLooseNumber, typeOfValues } from '../meaning.ts';
import { type Band, CHANNELS, type ColorChannel } from '../raster.ts';
import type { Directory } from './directory.ts';
import type { MetadataItem } from './gdal-metadata.ts';
import { geoKeysOf } from './georeference.ts';
import type { TiffImage } from './image.ts';
import { ownLegend } from './own-metadata.ts';
import { EXTRA_SAMPLE, PHOTOMETRIC, TAG } from './tags.ts';

export interface SampleDescription {
  readonly band: Band;
  readonly meaning: Meaning;
}

export function taggedNodata(directory: Directory, warn: Warn): number | undefined {
  const text = directory.text(TAG.gdalNodata)?.trim();
  const value = text ? parseLooseNumber(text) : undefined;
  if (text && value === undefined) {
    warn(
      `${directory.file.name}: its nodata value "${text.slice(0, 40)}" is not a number, so no cell is taken for null`,
    );
  }
  return value;
}

/** With a vertical CRS, GDAL keeps the scale and offset of a single band as the z of the origin and the cell size. */
function verticalScaling(directory: Directory): Partial<Meaning> {
  const [, , scale] = directory.numbers(TAG.pixelScale);
  const [, , stored, , , height] = directory.numbers(TAG.tiepoints);
  const isUsable = scale && Number.isFinite(height - stored * scale) && geoKeysOf(directory)[KEY.vertical];
  return isUsable ? { scale, offset: height - stored * scale } : {};
}

function channelsOfSamples(directory: Directory, samples: number): (ColorChannel | undefined)[] {
  const photometric = directory.whole(TAG.photometric, 0);
  const isColour = samples >= 3 && (photometric === PHOTOMETRIC.rgb || photometric === PHOTOMETRIC.yCbCr);
  const channels: (ColorChannel | undefined)[] = isColour ? CHANNELS.slice(0, 3) : [];
  const extras = directory.numbers(TAG.extraSamples);
  const alpha = extras.findIndex((kind) => kind === EXTRA_SAMPLE.alpha || kind === EXTRA_SAMPLE.premultipliedAlpha);
  if (alpha >= 0 && samples > extras.length) channels[samples - extras.length + alpha] = 'alpha';
  return channels;
}

function colorMap(directory: Directory): ColorRule[] {
  const levels = directory.numbers(TAG.colorMap);
  const length = Math.floor(levels.length / 3);
  // Some writers store 8 bits where TIFF asks for 16.
  const shift = levels.some((level) => level > 255) ? 8 : 0;
  const colors = Array.from({ length }, (_, at) => hexColor([0, 1, 2].map((i) => levels[i * length + at] >> shift)));
  // The table is padded with black, of which one may be meant.
  const used = colors.findLastIndex((color) => color !== '#000000') + 2;
  return colors.slice(0, used).map((color, value) => ({ value, color }));
}

export function describeSamples(
  directory: Directory,
  { samples, type }: TiffImage,
  { items, aux, nodata }: { items: readonly MetadataItem[]; aux: AuxXml; nodata: number | undefined },
): SampleDescription[] {
  const texts = Array.from({ length: samples }, () => new Map<string, string>());
  for (const { sample = -1, role, name, value } of items) texts[sample]?.set(role ?? name, value);
  const channels = channelsOfSamples(directory, samples);
  const base = overridden({ nodata, scale: 1, offset: 0 }, samples === 1 ? verticalScaling(directory) : {});
  return texts.map((text, sample) => {
    const [scale, offset] = ['scale', 'offset'].map((role) => {
      const value = parseLooseNumber(text.get(role) ?? '');
      if (!text.has(role) || Number.isFinite(value)) return value;
      throw directory.file.broken(`the ${role} of band ${sample + 1} is not a number`);
    });
    const later = aux.bands.get(sample);
    const meaning = overridden(overridden(base, { scale, offset }), later);
    const colors = sample === 0 ? colorMap(directory) : [];
    const legend = laterLegend(legendIn({ unit: text.get('unittype'), colors, ...ownLegend(text) }), later);
    const channel = CHANNELS.find((any) => any === text.get('colorinterp')?.toLowerCase()) ?? channels[sample];
    const name = later?.name || text.get('description') || `band${sample + 1}`;
    return { meaning, band: { name, type: typeOfValues(type, meaning), ...legend, ...(channel && { channel }) } };
  });
}
