// Points whose fields lie in several places, as in formats that store a column after a column.
import type { PartBytes } from '../../base/bytes/byte-source.ts';
import { PartBuffers } from '../part-buffers.ts';
import type { Decoder, Part } from '../source.ts';
import { FIELD_SIZES, type Field, type RecordLayout } from './layout.ts';
import { readColumns } from './read-columns.ts';

/** Some of the fields of every point of a part, as packed records. Without bytes, they are all zero. */
export interface FieldBlock {
  readonly layout: RecordLayout;
  readonly bytes: PartBytes | null;
}

export interface BlocksPart extends Part {
  readonly count: number;
  readonly blocks: readonly FieldBlock[];
}

export function fieldBlock(field: Field, bytes: PartBytes | null): FieldBlock {
  return { layout: { recordLength: FIELD_SIZES[field.type], fields: [{ ...field, at: 0 }] }, bytes };
}

export function createBlocksDecoder(): Decoder<BlocksPart> {
  const buffers = new PartBuffers();
  return ({ count, blocks }, { dimensions, records }) => {
    const columns = buffers.columns(dimensions.length, count);
    for (const { layout, bytes } of blocks) {
      const isHere = (_: unknown, index: number): boolean =>
        layout.fields.some(({ name }) => name === dimensions[index]);
      const here = columns.filter(isHere);
      if (bytes === null) for (const column of here) column.fill(0, 0, count);
      else if (here.length > 0) readColumns(buffers.bytes(bytes), count, layout, dimensions.filter(isHere), here);
    }
    return { count, columns, records: records ? interleave(blocks, count, buffers) : undefined };
  };
}

/** The blocks' records side by side. */
function interleave(blocks: readonly FieldBlock[], count: number, buffers: PartBuffers): Uint8Array {
  const step = blocks.reduce((sum, { layout }) => sum + layout.recordLength, 0);
  const records = new Uint8Array(count * step);
  let start = 0;
  for (const { layout, bytes } of blocks) {
    const size = layout.recordLength;
    const source = bytes && buffers.bytes(bytes);
    for (let i = 0; source && i < count; i++) {
      for (let byte = 0; byte < size; byte++) records[i * step + start + byte] = source[i * size + byte];
    }
    start += size;
  }
  return records;
}
