// What pointbin keeps in GDAL's metadata so that a raster reads back as it was written. See docs/rasters.md.
import { PointbinError } from '../../base/errors.ts';
import { formatNumber } from '../../base/format.ts';
import { isObject } from '../../base/text-file.ts';
import { Region } from '../../region/region.ts';
import { CELL_TYPES } from '../cell-type.ts';
import { type Legend, legendFault, legendIn } from '../legend/legend.ts';
import { isScaled, type Meaning } from '../meaning.ts';
import type { Band, CellType, Raster } from '../raster.ts';
import type { Directory } from './directory.ts';
import type { MetadataItem } from './gdal-metadata.ts';
import { TAG } from './tags.ts';
import type { Plane } from './tile-walk.ts';

/** Raised only by a change that an older pointbin would misread. */
const FORMAT = 1;
const OWN_PREFIX = 'POINTBIN_';
const PLACE_KEYS = ['north', 'west', 'xresolution', 'yresolution', 'rows', 'cols'] as const;

/** What a file says of itself in plain GeoTIFF terms, and what it comes to with our items. */
export type Description = Pick<Raster, 'region' | 'isVolume' | 'bands' | 'metadata'>;

function planeName({ region, isVolume, bands }: Omit<Description, 'metadata'>, { band, level }: Plane): string {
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
      const { type, unit, labels, colors, channel } = bands[plane.band];
      const legend = plane.level === 0 && (labels || colors) && JSON.stringify({ labels, colors });
      const items = [
        { name: 'DESCRIPTION', value: planeName(raster, plane), role: 'description' },
        unit && { name: 'UNITTYPE', value: unit, role: 'unittype' },
        channel &&
          !isVolume && { name: 'COLORINTERP', value: channel[0].toUpperCase() + channel.slice(1), role: 'colorinterp' },
        legend && { name: `${OWN_PREFIX}LEGEND`, value: legend },
        type !== fileType && { name: `${OWN_PREFIX}TYPE`, value: type },
      ];
      return items.flatMap((item) => (item ? { ...item, sample } : []));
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

/** The labels and colours among the items of one sample. */
export function ownLegend(items: ReadonlyMap<string, string>): Legend {
  const legend = parseOrNull(items.get(`${OWN_PREFIX}LEGEND`));
  return isObject(legend) && !legendFault(legend) ? legendIn(legend) : {};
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

/** Whether the samples are still all levels of these bands. Their names tell if they were put in another order. */
function areLevels(samples: readonly Band[], names: readonly unknown[], region: Region): boolean {
  if (names.length * region.levels !== samples.length) return false;
  const volume = { region, isVolume: true, bands: names.map((name) => ({ ...samples[0], name: String(name) })) };
  const planes = samples.map((_, at) =>
    planeName(volume, { band: Math.floor(at / region.levels), level: at % region.levels }),
  );
  const known = new Set(planes);
  return samples.every(({ name }, at) => name === planes[at] || !known.has(name));
}

/**
 * Refines `plain` by our items. Other programs copy metadata when they crop a file or pick its bands, so each item
 * counts only where it agrees with the file.
 */
export function applyOwnItems(
  plain: Omit<Description, 'bands'>,
  samples: readonly { band: Band; meaning: Meaning }[],
  items: readonly MetadataItem[],
  directory: Directory,
): Description {
  const metadata = Object.fromEntries(items.filter((item) => item.sample === undefined).map((i) => [i.name, i.value]));
  const own = (name: string): string | undefined => metadata[OWN_PREFIX + name];
  if (Number(own('FORMAT')) > FORMAT) {
    throw new PointbinError(
      'UNSUPPORTED',
      `${directory.file.name}: is in pointbin's raster format ${own('FORMAT')}; upgrade pointbin`,
    );
  }

  const stored = parseStoredRegion(own('REGION'));
  const isUnmoved = PLACE_KEYS.every((key) => stored?.[key] === plain.region[key]);
  // A copy by GDAL, whose values may be scaled or computed, lacks this tag.
  const isOriginal = isUnmoved && directory.has(TAG.subfileType);
  let bands = samples.map(({ band }) => band);
  for (const { name, value, sample = -1 } of items) {
    const type = CELL_TYPES.find((any) => any === value);
    if (isOriginal && type && name === `${OWN_PREFIX}TYPE` && bands[sample] && !isScaled(samples[sample].meaning)) {
      bands[sample] = { ...bands[sample], type };
    }
  }

  const names = parseOrNull(own('BANDS'));
  const isVolume = Array.isArray(names) && stored !== undefined && areLevels(bands, names, stored);
  let { region } = plain;
  if (stored && (isVolume || stored.levels === 1)) {
    const { bottom, top, levels, zresolution } = stored;
    region = isUnmoved ? stored : new Region({ ...region, bottom, top, levels, zresolution });
  }
  if (isVolume) bands = names.map((name, band) => ({ ...bands[band * region.levels], name: String(name) }));

  const others = Object.entries(metadata).filter(([name]) => !name.startsWith(OWN_PREFIX));
  return { region, isVolume, bands, metadata: { ...Object.fromEntries(others), ...plain.metadata } };
}
