// What pointbin keeps in GDAL's metadata so that a raster reads back as it was written. See docs/formats.md.
import { PointbinError } from '../../base/errors.ts';
import { formatNumber } from '../../base/format.ts';
import { Region } from '../../region/region.ts';
import { CELL_TYPES } from '../cell-type.ts';
import type { Band, CellType, Raster } from '../raster.ts';
import type { MetadataItem } from './gdal-metadata.ts';
import type { Plane } from './tile-walk.ts';

/** Raised only by a change that an older pointbin would misread. */
const FORMAT = 1;
const OWN_PREFIX = 'POINTBIN_';
const PLACE_KEYS = ['north', 'west', 'xresolution', 'yresolution', 'rows', 'cols'] as const;

/** What a file says of itself in plain GeoTIFF terms, and what it comes to with our items. */
export type Description = Pick<Raster, 'region' | 'isVolume' | 'bands' | 'metadata'>;

function planeName({ region, isVolume, bands }: Raster, { band, level }: Plane): string {
  if (!isVolume) return bands[band].name;
  // Twelve digits of the levels' range: 0, and not the 5.55e-17 of three steps up from -0.3.
  const decimals = 11 - Math.floor(Math.log10(Math.max(Math.abs(region.bottom), Math.abs(region.top))));
  const edge = (at: number): string =>
    formatNumber(Number((region.bottom + at * region.zresolution).toFixed(Math.min(Math.max(decimals, 0), 100))));
  return `${bands.length > 1 ? `${bands[band].name} ` : ''}z ${edge(level)} to ${edge(level + 1)}`;
}

export function describeRaster(raster: Raster, planes: readonly Plane[], fileType: CellType): MetadataItem[] {
  const { region, bands, metadata, isVolume } = raster;
  const own = {
    FORMAT,
    REGION: JSON.stringify(region),
    ...(isVolume && { BOTTOM: region.bottom, TOP: region.top, BANDS: JSON.stringify(bands.map(({ name }) => name)) }),
  };
  return [
    ...Object.entries(own).map(([name, value]) => ({ name: OWN_PREFIX + name, value: String(value) })),
    ...Object.entries(metadata)
      .filter(([name]) => name !== 'software' && !name.startsWith(OWN_PREFIX))
      .map(([name, value]) => ({ name, value })),
    ...planes.flatMap((plane, sample) => {
      const { type } = bands[plane.band];
      const description = { name: 'DESCRIPTION', value: planeName(raster, plane), sample, role: 'description' };
      return type === fileType ? [description] : [description, { name: `${OWN_PREFIX}TYPE`, value: type, sample }];
    }),
  ];
}

function parseOrNull(json: string | undefined): unknown {
  try {
    return JSON.parse(json ?? '');
  } catch {
    return null;
  }
}

/** The region written by `JSON.stringify`, to the last bit, or undefined for any other text. */
export function parseStoredRegion(json: string | undefined): Region | undefined {
  const plain = parseOrNull(json) as Region | null;
  try {
    const region = new Region(plain as Region);
    for (const key of ['xresolution', 'yresolution', 'zresolution'] as const) {
      const stored = plain?.[key];
      if (typeof stored !== 'number' || !(Math.abs(stored / region[key] - 1) < 1e-3)) return undefined;
      Object.assign(region, { [key]: stored });
    }
    return region;
  } catch {
    return undefined;
  }
}

/**
 * Refines `plain` by our items. Other programs copy metadata when they crop a file or pick its bands, so each item
 * counts only where it agrees with the file.
 */
export function applyOwnItems(plain: Description, items: readonly MetadataItem[], path: string): Description {
  const metadata = Object.fromEntries(items.filter((item) => item.sample === undefined).map((i) => [i.name, i.value]));
  const own = (name: string): string | undefined => metadata[OWN_PREFIX + name];
  if (Number(own('FORMAT')) > FORMAT) {
    throw new PointbinError(
      'UNSUPPORTED',
      `${path}: is in pointbin's raster format ${own('FORMAT')}; upgrade pointbin`,
    );
  }

  const stored = parseStoredRegion(own('REGION'));
  const isUnmoved = PLACE_KEYS.every((key) => stored?.[key] === plain.region[key]);
  let bands: Band[] = [...plain.bands];
  for (const { name, value, sample = -1 } of items) {
    if (isUnmoved && name === `${OWN_PREFIX}TYPE` && bands[sample] && CELL_TYPES.includes(value as CellType)) {
      bands[sample] = { name: bands[sample].name, type: value as CellType };
    }
  }

  const names = parseOrNull(own('BANDS'));
  const isVolume = Array.isArray(names) && names.length * (stored?.levels ?? 0) === bands.length;
  let { region } = plain;
  if (stored && (isVolume || stored.levels === 1)) {
    const { bottom, top, levels, zresolution } = stored;
    region = isUnmoved ? stored : new Region({ ...region, bottom, top, levels, zresolution });
  }
  if (isVolume) bands = names.map((name, band) => ({ name: String(name), type: bands[band * region.levels].type }));

  const others = Object.entries(metadata).filter(([name]) => !name.startsWith(OWN_PREFIX));
  return { region, isVolume, bands, metadata: { ...Object.fromEntries(others), ...plain.metadata } };
}
