// A virtual point cloud, which QGIS opens as one layer, is a list of STAC items.
import { posix } from 'node:path';
import { crsToWkt, isPlaced } from '../../crs/resolve.ts';
import { FIELD_SIZES } from '../../points/records/layout.ts';
import { shapeBox } from '../../region/features/shape.ts';
import { geoJsonText, geometryOfPolygons } from '../../region/features/write.ts';
import type { IndexRow } from './tile.ts';

const EXTENSIONS = ['pointcloud/v1.0.0', 'projection/v1.1.0'].map(
  (path) => `https://stac-extensions.github.io/${path}/schema.json`,
);
/** Where PDAL's name, which readers go by, is not ours in capitals. */
const NAMES: Readonly<Record<string, string>> = {
  scan_direction: 'ScanDirectionFlag',
  scan_angle: 'ScanAngleRank',
  scanner_channel: 'ScanChannel',
  nir: 'Infrared',
};

/** A tile without points has no extent to state, and is left out. */
export function stacItems(rows: readonly IndexRow[], isOnEarth: boolean): string {
  const ids = new Set<string>();
  const now = new Date();
  const items = rows
    .filter(({ outline }) => outline.length > 0)
    .map((row, at) => {
      const stem = posix.basename(row.location.replace(/\/ept\.json$/, '')).replace(/(\.copc)?\.\w+$/, '');
      const id = ids.has(stem) ? `${stem}-${at + 1}` : stem;
      ids.add(id);
      return itemOf(row, id, row.created ?? now, isOnEarth);
    });
  return [...geoJsonText(items, null)].join('');
}

function itemOf(row: IndexRow, id: string, date: Date, isOnEarth: boolean): object {
  const { location, count, bounds, crs, outline, polygons, format, fields } = row;
  const { min, max } = shapeBox({ polygons, lines: [] });
  return {
    stac_version: '1.0.0',
    stac_extensions: EXTENSIONS,
    id,
    geometry: isOnEarth ? geometryOfPolygons(polygons) : null,
    bbox: isOnEarth ? [min[0], min[1], bounds.min[2], max[0], max[1], bounds.max[2]] : undefined,
    properties: {
      datetime: date.toISOString().replace(/\.\d+/, ''),
      'pc:count': count,
      'pc:type': 'lidar',
      'pc:encoding': format,
      'pc:schemas': fields.map(schemaOfField),
      'proj:epsg': crs?.epsg ?? null,
      'proj:wkt2': crs && isPlaced(crs) ? crsToWkt(crs) : null,
      'proj:bbox': [...bounds.min, ...bounds.max],
      'proj:geometry': geometryOfPolygons(outline),
    },
    links: [],
    // QGIS takes a path for relative only if it starts with a dot.
    assets: { data: { href: /^(\w+:|\.{0,2}\/)/.test(location) ? location : `./${location}`, roles: ['data'] } },
  };
}

function schemaOfField({ name, type, scale }: IndexRow['fields'][number]): object {
  const shown = Object.hasOwn(NAMES, name)
    ? NAMES[name]
    : name.replace(/(?:^|_)([a-z])/g, (_, letter) => letter.toUpperCase());
  if (scale !== undefined) return { name: shown, size: 8, type: 'floating' };
  return { name: shown, size: FIELD_SIZES[type], type: { f: 'floating', u: 'unsigned' }[type[0]] ?? 'signed' };
}
