import { ByteWriter, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import { mapInOrder } from '../../base/threads/ordered.ts';
import { crsToText } from '../../crs/resolve.ts';
import { AXES } from '../dimensions.ts';
import { FIELD_SIZES, type Field } from '../records/layout.ts';
import { packedLayout, type RecordStream } from '../records/pack.ts';
import { warnOfMixedTimes } from '../write/times.ts';
import { storedType } from '../write/types.ts';
import { plainWriter, type WriteFile, type Writer, type WriterRequest } from '../write/writer.ts';
import { CRS_KEY } from './columns.ts';
import { rowGroupTask, type WrittenGroup } from './encode-task.ts';

type ColumnChunk = WrittenGroup['columns'][number];

const MARK = 'PAR1';
/** A few row groups wait for each thread, so they are smaller than is usual. */
const MOST_ROWS = 2 ** 16;
const MOST_VALUES = 2 ** 21;

function elementOf({ name, type }: Field): SchemaElement {
  const common = { name, repetition_type: 'REQUIRED' } as const;
  if (type.startsWith('float')) return { ...common, type: type === 'float32' ? 'FLOAT' : 'DOUBLE' };
  const converted = type.toUpperCase().replace('INT', 'INT_') as SchemaElement['converted_type'];
  return { ...common, type: FIELD_SIZES[type] === 8 ? 'INT64' : 'INT32', converted_type: converted };
}

/** The records in pieces of `size` bytes, so that the file does not depend on how they came. */
async function* evenPieces({ chunks }: RecordStream, size: number): AsyncGenerator<Uint8Array> {
  let [piece, filled] = [new Uint8Array(size), 0];
  for await (const records of chunks) {
    for (let at = 0; at < records.length; ) {
      const length = Math.min(size - filled, records.length - at);
      piece.set(records.subarray(at, at + length), filled);
      [at, filled] = [at + length, filled + length];
      if (filled < size) continue;
      yield piece;
      [piece, filled] = [new Uint8Array(size), 0];
    }
  }
  if (filled > 0) yield piece.slice(0, filled);
}

function movedBy(distance: bigint, { meta_data: chunk, file_offset, ...rest }: ColumnChunk): ColumnChunk {
  const moved = chunk && {
    ...chunk,
    data_page_offset: chunk.data_page_offset + distance,
    dictionary_page_offset:
      chunk.dictionary_page_offset === undefined ? undefined : chunk.dictionary_page_offset + distance,
  };
  return { ...rest, file_offset: file_offset + distance, meta_data: moved };
}

function footerOf(schema: SchemaElement[], groups: WrittenGroup[], crs: string | undefined): Uint8Array {
  const writer = new ByteWriter();
  const file = new ParquetWriter({ writer, schema, kvMetadata: crs ? [{ key: CRS_KEY, value: crs }] : undefined });
  file.row_groups = groups;
  file.num_rows = groups.reduce((sum, group) => sum + group.num_rows, 0n);
  file.finish();
  return writer.getBytes().subarray(MARK.length);
}

/** A column for each dimension, compressed with Snappy. */
export function parquetWriter(request: WriterRequest): Writer {
  const { schema: points, fields = points.dimensions, run } = request;
  warnOfMixedTimes(request, fields);
  const layout = packedLayout(
    [...new Set([...fields, ...AXES])].map((name) => ({ name, type: storedType(name, points) })),
  );
  const schema = [
    { name: 'points', num_children: fields.length },
    ...layout.fields.slice(0, fields.length).map(elementOf),
  ];
  const groupSize = Math.min(MOST_ROWS, Math.ceil(MOST_VALUES / fields.length)) * layout.recordLength;
  const write: WriteFile = async (stream, target) => {
    const job = run.pool.open(rowGroupTask, { layout, schema });
    const groups: WrittenGroup[] = [];
    let offset = BigInt(MARK.length);
    try {
      await target.write(MARK);
      for await (const { bytes, group } of mapInOrder(evenPieces(stream, groupSize), job.run, () => run.pool.depth)) {
        groups.push({ ...group, columns: group.columns.map((chunk) => movedBy(offset, chunk)) });
        await target.write(bytes);
        offset += BigInt(bytes.length);
      }
      await target.write(footerOf(schema, groups, points.crs ? crsToText(points.crs) : undefined));
    } finally {
      await job.close();
    }
  };
  return plainWriter(layout, write, true);
}
