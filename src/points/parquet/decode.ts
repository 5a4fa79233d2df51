import type { DecodedArray, SchemaTree } from 'hyparquet';
import { readPage } from 'hyparquet/src/column.js';
import { convert } from 'hyparquet/src/convert.js';
import type { ColumnDecoder } from 'hyparquet/src/types.js';
import { dataViewOf, loadBytes } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { PartBuffers } from '../part-buffers.ts';
import type { Decoder } from '../source.ts';
import { CODECS } from './codecs.ts';
import { damagedParquet } from './damage.ts';
import type { ColumnPages, ParquetPage, ParquetPart } from './parts.ts';

type Values = ArrayLike<number | bigint | boolean | Uint8Array | null | undefined>;

function decoderOf({ column: { path }, codec }: ColumnPages): ColumnDecoder {
  const element = path[path.length - 1];
  // hyparquet asks of a path only how its elements repeat, and whether the column is nested.
  const schemaPath = [{ name: 'root' }, ...path].map(
    (any, at): SchemaTree => ({ element: any, children: Array(at < path.length ? 1 : 0), count: 1, path: [] }),
  );
  return {
    pathInSchema: [],
    type: element.type,
    element,
    schemaPath,
    codec,
    compressors: CODECS,
    utf8: false,
  } as unknown as ColumnDecoder;
}

function decodePage({ header, bytes, rows }: ParquetPage, decoder: ColumnDecoder, dictionary?: DecodedArray): Values {
  const stored = new Uint8Array(bytes.length);
  loadBytes(bytes, stored);
  const encoding = (header.data_page_header ?? header.data_page_header_v2)?.encoding;
  if (encoding?.endsWith('_DICTIONARY') && !dictionary) throw new RangeError('no dictionary');
  const { data = [], definitionLevels: levels } = readPage(
    { view: dataViewOf(stored), offset: 0 },
    header,
    decoder,
    dictionary,
    0,
  );
  if (header.type === 'DICTIONARY_PAGE') return convert(data, decoder);
  if (data.length === rows) return data;
  if (levels?.length !== rows) throw new RangeError('too few values');
  // A field of a struct comes without its nulls.
  const present = decoder.schemaPath.filter(({ element }) => element.repetition_type === 'OPTIONAL').length;
  let next = 0;
  return Array.from(levels, (level) => (level === present ? data[next++] : null));
}

function copyNumbers(values: Values, from: number, to: number, into: Float64Array): void {
  if (ArrayBuffer.isView(values) && typeof values[0] === 'number')
    into.set((values as Float64Array).subarray(from, to));
  else for (let i = from; i < to; i++) into[i - from] = Number(values[i] ?? Number.NaN);
}

/** One coordinate of a point in WKB, ISO's or PostGIS's. */
function coordinateOf(wkb: Uint8Array, axis: number, name: string): number {
  const view = dataViewOf(wkb);
  const isLittle = wkb[0] === 1;
  const type = view.getUint32(1, isLittle);
  const code = type & 0xffff;
  if (code % 1000 !== 1)
    throw new PointbinError('UNSUPPORTED', `${name}: has geometries that are not points; give a table of points`);
  if (axis === 2 && code !== 1001 && code !== 3001 && type >>> 31 === 0) return Number.NaN;
  return view.getFloat64((type & 0x20000000 ? 9 : 5) + 8 * axis, isLittle);
}

export function createParquetDecoder(): Decoder<ParquetPart> {
  const buffers = new PartBuffers();
  /** For each column, its dictionary and its last page: the next part may need them too. */
  const recent = new Map<string, { file: number; offset: number; values: Values }>();

  function valuesOf(part: ParquetPart, source: ColumnPages, page: ParquetPage): Values {
    const isDictionary = page.header.type === 'DICTIONARY_PAGE';
    const key = `${source.column.index} ${isDictionary}`;
    const known = recent.get(key);
    if (known?.file === part.file && known.offset === page.offset) return known.values;
    const dictionary = isDictionary ? undefined : source.dictionary && valuesOf(part, source, source.dictionary);
    try {
      const values = decodePage(page, decoderOf(source), dictionary as DecodedArray);
      recent.set(key, { file: part.file, offset: page.offset, values });
      return values;
    } catch (error) {
      throw damagedParquet(error, part.name, `the page at byte ${page.offset}`);
    }
  }

  function fill(
    part: ParquetPart,
    source: ColumnPages,
    page: ParquetPage,
    targets: readonly (Float64Array | undefined)[],
  ): void {
    const values = valuesOf(part, source, page);
    const [from, to] = [
      Math.max(part.first - page.first, 0),
      Math.min(part.first + part.count - page.first, page.rows),
    ];
    for (const [axis, target] of targets.entries()) {
      const into = target?.subarray(page.first + from - part.first);
      if (into && !source.column.isGeometry) copyNumbers(values, from, to, into);
      for (let i = from; into && source.column.isGeometry && i < to; i++)
        into[i - from] = values[i] ? coordinateOf(values[i] as Uint8Array, axis, part.name) : Number.NaN;
    }
  }

  return (part, { dimensions }) => {
    const columns = buffers.columns(dimensions.length, part.count);
    for (const source of part.columns) {
      const targets = source.dimensions.map((name) => columns[dimensions.indexOf(name)]);
      try {
        if (targets.some(Boolean)) for (const page of source.pages) fill(part, source, page, targets);
      } catch (error) {
        throw damagedParquet(error, part.name, 'a geometry');
      }
    }
    return { count: part.count, columns };
  };
}
