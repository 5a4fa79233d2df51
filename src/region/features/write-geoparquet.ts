import { isEmptyBox } from '../box.ts';
import { shapeBox } from './shape.ts';
import { type FeatureTable, wkbOfPolygons } from './write.ts';

const TYPES = { text: 'STRING', integer: 'INT64', real: 'DOUBLE' } as const;

/** GeoParquet 1.1. The table must be in WGS 84, which is the format's default, or have no CRS. */
export async function geoParquetOf({ crs, columns, features }: FeatureTable): Promise<Uint8Array> {
  const { parquetWriteBuffer } = await import('hyparquet-writer');
  const box = shapeBox({ polygons: features.flatMap(({ polygons }) => polygons), lines: [] });
  const geometry = {
    encoding: 'WKB',
    geometry_types: ['MultiPolygon'],
    bbox: isEmptyBox(box) ? undefined : [box.min[0], box.min[1], box.max[0], box.max[1]],
    crs: crs ? undefined : null,
  };
  const geo = { version: '1.1.0', primary_column: 'geometry', columns: { geometry } };
  const attributes = columns.map(({ name, type }, at) => ({
    name,
    type: TYPES[type],
    data: features.map(({ values: { [at]: value } }) => (type === 'integer' && value !== null ? BigInt(value) : value)),
  }));
  const shapes = features.map(({ polygons }) => (polygons.length > 0 ? wkbOfPolygons(polygons) : null));
  const columnData = [...attributes, { name: 'geometry', type: 'BYTE_ARRAY' as const, data: shapes }];
  return new Uint8Array(parquetWriteBuffer({ columnData, kvMetadata: [{ key: 'geo', value: JSON.stringify(geo) }] }));
}
