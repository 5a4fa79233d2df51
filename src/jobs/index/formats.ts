// The files that an index can be. All but a virtual point cloud are one table, with PDAL's column `location`.
import type { Crs } from '../../crs/crs.ts';
import { crsToText } from '../../crs/resolve.ts';
import { isEmptyBox } from '../../region/box.ts';
import { type FeatureTable, geoJsonText, geometryOfPolygons } from '../../region/features/write.ts';
import type { IndexRow } from './tile.ts';

export interface IndexFormat {
  readonly ending: RegExp;
  /** Its footprints are in WGS 84, whatever the tiles are in. */
  readonly isInDegrees: boolean;
  write(rows: readonly IndexRow[], crs: Crs | null): Promise<string | Uint8Array>;
}

const CORNERS = ['xmin', 'ymin', 'zmin', 'xmax', 'ymax', 'zmax'];

export const INDEX_FORMATS: readonly IndexFormat[] = [
  {
    ending: /\.(geo)?json$/i,
    isInDegrees: false,
    async write(rows, crs) {
      const { columns, features } = tableOf(rows, crs);
      const listed = features.map(({ values, polygons }) => ({
        properties: Object.fromEntries(columns.map(({ name }, at) => [name, values[at]])),
        geometry: geometryOfPolygons(polygons),
      }));
      return [...geoJsonText(listed, crs)].join('');
    },
  },
  {
    ending: /\.vpc$/i,
    isInDegrees: true,
    write: async (rows, crs) => (await import('./stac.ts')).stacItems(rows, crs !== null),
  },
  {
    ending: /\.gpkg$/i,
    isInDegrees: false,
    write: async (rows, crs) =>
      (await import('../../region/features/write-geopackage.ts')).geoPackageOf(tableOf(rows, crs)),
  },
  {
    ending: /\.(geo)?parquet$/i,
    isInDegrees: true,
    write: async (rows, crs) =>
      (await import('../../region/features/write-geoparquet.ts')).geoParquetOf(tableOf(rows, crs)),
  },
];

function tableOf(rows: readonly IndexRow[], crs: Crs | null): FeatureTable {
  return {
    title: 'tiles',
    crs,
    columns: [
      { name: 'location', type: 'text' },
      { name: 'count', type: 'integer' },
      ...CORNERS.map((name) => ({ name, type: 'real' as const })),
      { name: 'srs', type: 'text' },
    ],
    features: rows.map(({ location, count, bounds, crs: own, polygons }) => {
      const corners = [...bounds.min, ...bounds.max].map((value) =>
        isEmptyBox(bounds) || !Number.isFinite(value) ? null : value,
      );
      return { values: [location, count, ...corners, own && crsToText(own)], polygons };
    }),
  };
}
