import { type FileMetaData, parquetMetadata, parquetSchema, type RowGroup } from 'hyparquet';
import { type ByteSource, dataViewOf } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { formatCount, MEGABYTE } from '../../base/format.ts';
import { type Box, NOWHERE, overlaps, unionOf } from '../../region/box.ts';
import { AXES, inStandardOrder } from '../dimensions.ts';
import { dimensionsOfColumns } from '../field-names.ts';
import type { RecordLayout } from '../records/layout.ts';
import { packedLayout } from '../records/pack.ts';
import type { PointSource, SourceContext } from '../source.ts';
import { fieldTypeOf, type ParquetColumn, parquetCrs, readableColumns } from './columns.ts';
import { damagedParquet } from './damage.ts';
import { groupParts, type NamedColumn, type ParquetPart } from './parts.ts';

const LONGEST_FOOTER = 64 * MEGABYTE;
const MOST_COLUMNS = 4096;
/** The length of the footer, and "PAR1". */
const TAIL = 8;

let opened = 0;

export async function readFooter(bytes: ByteSource): Promise<FileMetaData> {
  const size = bytes.size as number;
  const tail = await bytes.read(Math.max(4, size - TAIL), TAIL);
  if (Buffer.from(tail).toString('latin1', 4) !== 'PAR1')
    throw new PointbinError(
      'BAD_DATA',
      `${bytes.name}: has no Parquet footer, so it is cut short; fetch or write it again`,
    );
  const length = dataViewOf(tail).getUint32(0, true);
  if (length > size - TAIL) throw new RangeError('it is longer than the file');
  if (length > LONGEST_FOOTER) {
    const problem = `its footer has ${formatCount(length)} bytes, and the limit is 64 MB`;
    throw new PointbinError('LIMIT', `${bytes.name}: ${problem}; write it with larger row groups`);
  }
  const metadata = parquetMetadata(new Uint8Array(await bytes.read(size - TAIL - length, length + TAIL)).buffer);
  const rows = metadata.row_groups.map((group) => Number(group.num_rows));
  if (!rows.every((count) => count >= 0) || rows.reduce((sum, count) => sum + count, 0) !== Number(metadata.num_rows))
    throw new RangeError('its counts of rows disagree');
  return metadata;
}

/** The metadata cannot be asked: PDAL calls its points 2D, and gives them a z. */
async function geometryAxes(
  bytes: ByteSource,
  group: RowGroup | undefined,
  column: ParquetColumn,
): Promise<readonly string[]> {
  for await (const part of group ? groupParts(bytes, group, [{ column, dimensions: AXES }]) : []) {
    const decode = (await import('./decode.ts')).createParquetDecoder();
    const { count, columns } = await decode(
      { ...part, decoder: 'parquet', name: bytes.name, file: 0 },
      { dimensions: ['z'] },
    );
    return columns[0].subarray(0, count).every(Number.isNaN) ? AXES.slice(0, 2) : AXES;
  }
  return AXES;
}

/** A geometry is the position, unless columns are called x and y too. */
async function nameColumns(
  bytes: ByteSource,
  metadata: FileMetaData,
  first: RowGroup | undefined,
  context: SourceContext,
): Promise<NamedColumn[]> {
  const all = readableColumns(metadata, parquetSchema(metadata));
  const numbers = all.filter(({ isGeometry }) => !isGeometry).slice(0, MOST_COLUMNS);
  const names = numbers.map((column) => column.name);
  const geometry = all.find(({ isGeometry }) => isGeometry);
  const has = (axis: string): boolean => names.some((name) => name.toLowerCase() === axis);
  const axes = geometry && !AXES.every(has) ? await geometryAxes(bytes, first, geometry) : [];
  // `columns` counts the numeric columns, so the geometry's come after them.
  const dimensions = dimensionsOfColumns(
    [...names, ...axes.map((axis) => (has(axis) ? `${axis}_geometry` : axis))],
    bytes.name,
    context,
  );
  const named = numbers.map((column, at) => ({ column, dimensions: [dimensions[at]] }));
  return geometry && axes.length > 0
    ? [{ column: geometry, dimensions: dimensions.slice(names.length) }, ...named]
    : named;
}

/** What the statistics of a row group say of its extent. */
function boundsOf(group: RowGroup, columns: readonly NamedColumn[]): Box | null {
  const ends = AXES.map((axis) => {
    const { column } = columns.find(({ dimensions }) => dimensions.includes(axis)) as NamedColumn;
    const chunk = group.columns[column.index].meta_data;
    const isPlain = /^(FLOAT|DOUBLE)$/.test(chunk?.type ?? '');
    return isPlain ? [chunk?.statistics?.min_value, chunk?.statistics?.max_value] : [undefined];
  });
  if (!ends.flat().every(Number.isFinite)) return null;
  const [x, y, z] = ends as number[][];
  return { min: [x[0], y[0], z[0]], max: [x[1], y[1], z[1]] };
}

/** The types that the columns would keep in another format. An integer that may be null needs a double. */
function layoutOf(columns: readonly NamedColumn[], groups: readonly RowGroup[]): RecordLayout {
  const isFull = ({ path, index }: ParquetColumn): boolean =>
    path.every((element) => element.repetition_type === 'REQUIRED') ||
    groups.every((group) => group.columns[index].meta_data?.statistics?.null_count === 0n);
  return packedLayout(
    columns.flatMap(({ column, dimensions }) =>
      dimensions.map((name) => ({ name, type: isFull(column) ? fieldTypeOf(column) : 'float64' })),
    ),
  );
}

function checkChunks(groups: readonly RowGroup[], columns: readonly NamedColumn[], name: string): void {
  for (const chunk of groups.flatMap((group) => columns.map(({ column }) => group.columns[column.index]))) {
    const codec = chunk.meta_data?.codec;
    if (!chunk.file_path && codec !== 'LZO' && codec !== 'LZ4') continue;
    const problem = chunk.file_path ? 'keeps its columns in other files' : `is compressed with the old ${codec} codec`;
    throw new PointbinError('UNSUPPORTED', `${name}: ${problem}; write it as one file, with Snappy or Zstandard`);
  }
}

async function describe(bytes: ByteSource, context: SourceContext): Promise<PointSource> {
  const { name, size } = bytes;
  const metadata = await readFooter(bytes);
  const groups = metadata.row_groups.filter((group) => group.num_rows > 0n);
  const columns = await nameColumns(bytes, metadata, groups[0], context);
  checkChunks(groups, columns, name);
  const boxes = groups.map((group) => boundsOf(group, columns));
  const layout = layoutOf(columns, groups);
  const count = Number(metadata.num_rows);
  const file = ++opened;
  const header = {
    format: 'parquet',
    version: null,
    count,
    bounds: boxes.every((box) => box !== null) ? boxes.reduce(unionOf, NOWHERE) : null,
    crs: parquetCrs(metadata, name, context.warn),
    dimensions: inStandardOrder(layout.fields.map((field) => field.name)),
  };
  async function* parts(window?: Box): AsyncGenerator<ParquetPart> {
    let before = 0;
    for (const [at, group] of groups.entries()) {
      const box = boxes[at];
      try {
        for await (const part of window && box && !overlaps(box, window) ? [] : groupParts(bytes, group, columns))
          yield { ...part, decoder: 'parquet', name, file, done: (before + part.first + part.count) / count };
      } catch (error) {
        throw damagedParquet(error, name, `row group ${at + 1}`);
      }
      before += Number(group.num_rows);
    }
  }
  return {
    name,
    header,
    layout,
    size,
    estimatedCount: Math.min(count, 8 * (size as number)),
    rereadable: true,
    parts,
    close: () => bytes.close(),
  };
}

export function openParquet(bytes: ByteSource, context: SourceContext): Promise<PointSource> {
  return describe(bytes, context).catch((error) =>
    Promise.reject(damagedParquet(error, bytes.name, 'the Parquet footer')),
  );
}
