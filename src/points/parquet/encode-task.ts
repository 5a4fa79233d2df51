import { ByteWriter, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import type { Task } from '../../base/threads/task.ts';
import type { RecordLayout } from '../records/layout.ts';
import { columnsOf } from '../records/pack.ts';

/** The writer has its own release of hyparquet, with its own types. */
export type WrittenGroup = ParquetWriter['row_groups'][number];

export interface RowGroupSetup {
  readonly layout: RecordLayout;
  readonly schema: SchemaElement[];
}

/** The offsets in `group` count from the start of `bytes`. */
export interface EncodedGroup {
  readonly bytes: Uint8Array;
  readonly group: WrittenGroup;
}

function storedValues(values: Float64Array, { type, converted_type: converted }: SchemaElement) {
  if (type === 'FLOAT') return new Float32Array(values);
  if (type === 'INT32') return converted === 'UINT_32' ? Array.from(values) : new Int32Array(values);
  if (type !== 'INT64') return values;
  // The greatest integers round up to a double that is none.
  const most = converted === 'UINT_64' ? 2n ** 64n - 1n : 2n ** 63n - 1n;
  return Array.from(values, (value) => (value > most ? most : BigInt(value)));
}

/** Records in, a row group out. */
export const rowGroupTask: Task<RowGroupSetup, Uint8Array, EncodedGroup> = {
  name: 'encode-row-group',
  start: ({ layout, schema }) => ({
    run(records) {
      const elements = schema.slice(1);
      const columns = columnsOf(
        records,
        layout,
        elements.map(({ name }) => name),
      );
      const columnData = elements.map((element, at) => ({
        name: element.name,
        data: storedValues(columns[at], element),
        // Measurements seldom repeat, so no dictionary is tried for them.
        encoding: element.type === 'DOUBLE' && /^([xyz]|gps_time)$/.test(element.name) ? ('PLAIN' as const) : undefined,
        offsetIndex: false,
      }));
      const writer = new ByteWriter(records.length);
      const file = new ParquetWriter({ writer, schema });
      // The writer starts a file with its mark, which a row group must not have.
      [writer.index, writer.offset] = [0, 0];
      file.write({ columnData, rowGroupSize: columns[0].length });
      return { bytes: writer.getBytes().slice(), group: file.row_groups[0] };
    },
  }),
};
