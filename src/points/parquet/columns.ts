// Which columns of a Parquet file hold numbers, and what the file says of its CRS.
import type { FileMetaData, SchemaElement, SchemaTree } from 'hyparquet';
import type { Warn } from '../../base/errors.ts';
import type { Crs } from '../../crs/crs.ts';
import { crsOfFile } from '../../crs/parse.ts';
import type { FieldType } from '../records/layout.ts';

export interface ParquetColumn {
  /** Its place among the chunks of a row group. */
  readonly index: number;
  readonly name: string;
  /** The elements from the root's child down to it. */
  readonly path: readonly SchemaElement[];
  readonly isGeometry: boolean;
}

interface Geo {
  readonly primary_column?: string;
  readonly columns?: Record<string, { readonly encoding?: string; readonly crs?: ProjJson | null }>;
}

interface ProjJson {
  readonly id?: { readonly authority: string; readonly code: number | string };
  readonly components?: readonly ProjJson[];
}

/** Where our own files have their CRS. */
export const CRS_KEY = 'crs';
const NUMBERS = /^(BOOLEAN|INT32|INT64|FLOAT|DOUBLE)$/;

function keyValue({ key_value_metadata }: FileMetaData, wanted: string): string | undefined {
  return key_value_metadata?.find(({ key }) => key === wanted)?.value;
}

function geoOf(metadata: FileMetaData): Geo {
  return JSON.parse(keyValue(metadata, 'geo') ?? 'null') ?? {};
}

function leavesOf(tree: SchemaTree, above: SchemaElement[] = []): SchemaElement[][] {
  return tree.children.flatMap((child) =>
    child.children.length > 0 ? leavesOf(child, [...above, child.element]) : [[...above, child.element]],
  );
}

/** The element without what would make dates or text of its values. Times stay counts of their unit. */
function asStored(element: SchemaElement): SchemaElement {
  const { converted_type: converted, logical_type: logical } = element;
  if (logical?.type === 'DECIMAL') return { ...element, converted_type: 'DECIMAL', scale: logical.scale };
  return {
    ...element,
    converted_type: /^(DECIMAL|U?INT_)/.test(converted ?? '') ? converted : undefined,
    logical_type: /^(INTEGER|FLOAT16)$/.test(logical?.type ?? '') ? logical : undefined,
  };
}

/** Those with one number or one WKB geometry in each row. Text and lists are left out. */
export function readableColumns(metadata: FileMetaData, tree: SchemaTree): ParquetColumn[] {
  const primary = geoOf(metadata).primary_column;
  return leavesOf(tree).flatMap((elements, index) => {
    const leaf = elements[elements.length - 1];
    const path = elements.map(asStored);
    const stored = path[path.length - 1];
    const isPrimary = primary === undefined ? /^GEO/.test(leaf.logical_type?.type ?? '') : elements[0].name === primary;
    const isGeometry = isPrimary && leaf.type === 'BYTE_ARRAY';
    const isNumber =
      NUMBERS.test(leaf.type ?? '') || stored.converted_type === 'DECIMAL' || stored.logical_type?.type === 'FLOAT16';
    if (!(isNumber || isGeometry) || path.some(({ repetition_type }) => repetition_type === 'REPEATED')) return [];
    return [{ index, name: isPrimary ? leaf.name : elements.map(({ name }) => name).join('_'), path, isGeometry }];
  });
}

/** The type that holds every value of a column without nulls. */
export function fieldTypeOf({ path }: ParquetColumn): FieldType {
  const { type, converted_type: converted = '', logical_type: logical } = path[path.length - 1];
  if (logical?.type === 'INTEGER' && [8, 16, 32, 64].includes(logical.bitWidth))
    return `${logical.isSigned ? '' : 'u'}int${logical.bitWidth}` as FieldType;
  if (/^U?INT_/.test(converted)) return converted.toLowerCase().replace('_', '') as FieldType;
  const plain: Partial<Record<string, FieldType>> = {
    BOOLEAN: 'uint8',
    INT32: 'int32',
    INT64: 'int64',
    FLOAT: 'float32',
  };
  return (converted === '' && plain[type ?? '']) || 'float64';
}

function codeOf({ id, components }: ProjJson): string | undefined {
  if (id) return `${id.authority}:${id.code}`.replace('OGC:CRS84', 'EPSG:4326');
  const [horizontal, vertical] = components?.map(codeOf) ?? [];
  return horizontal && vertical?.startsWith('EPSG:') ? `${horizontal}+${vertical.slice(5)}` : horizontal;
}

export function parquetCrs(metadata: FileMetaData, name: string, warn: Warn): Crs | null {
  const { primary_column: primary = '', columns } = geoOf(metadata);
  const column = columns?.[primary];
  const native = metadata.schema
    .map(({ logical_type: type }) => type)
    .find((type) => type?.type === 'GEOMETRY' || type?.type === 'GEOGRAPHY');
  if (!column && !native) return crsOfFile(name, [keyValue(metadata, CRS_KEY)], warn);
  const stated = column ? column.crs : native?.crs;
  if (stated === null) return null;
  if (typeof stated === 'string' && !stated.startsWith('{'))
    return crsOfFile(name, [stated.replace(/^srid:/, 'EPSG:')], warn);
  // A geometry that states no CRS is in longitude and latitude.
  const code = stated === undefined ? 'EPSG:4326' : codeOf(typeof stated === 'string' ? JSON.parse(stated) : stated);
  if (!code) warn(`${name}: its CRS has no code and is ignored; give it with \`inputCrs\``);
  return crsOfFile(name, [code], warn);
}
