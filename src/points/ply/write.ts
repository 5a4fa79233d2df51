import { AXES } from '../dimensions.ts';
import { FIELD_SIZES, type FieldType, type RecordLayout } from '../records/layout.ts';
import { columnsOf, packedLayout, type RecordStream, wideDimensions, writeFields } from '../records/pack.ts';
import { printRecords } from '../text/write.ts';
import { withSpool } from '../write/spool.ts';
import { warnOfMixedTimes } from '../write/times.ts';
import { storedType } from '../write/types.ts';
import type { WriteFile, Writer, WriterRequest } from '../write/writer.ts';
import { PLY_TYPES } from './header.ts';
import type { PlyFormat } from './options.ts';

const COLOURS = ['red', 'green', 'blue'];
const MOST_DIGITS = String(Number.MAX_SAFE_INTEGER).length;

/** One word each. Normals go by the names that meshing programs look for. */
function propertyNames(dimensions: readonly string[]): string[] {
  const names: string[] = [];
  for (const dimension of dimensions) {
    let name = dimension.replace(/^normal_(?=[xyz]$)/, 'n').replace(/[\s\p{C}]/gu, '_') || '_';
    while (names.includes(name) || (name !== dimension && dimensions.includes(name))) name += '_';
    names.push(name);
  }
  return names;
}

/** Its length is the same for every count, so that the count can be filled in last. */
function headerOf({ fields }: RecordLayout, format: PlyFormat, epsg: number | null | undefined, count: number): string {
  const names = propertyNames(fields.map(({ name }) => name));
  return [
    'ply',
    `format ${format} 1.0`,
    `comment written by pointbin${' '.repeat(MOST_DIGITS - String(count).length)}`,
    ...(epsg ? [`comment crs EPSG:${epsg}`] : []),
    `element vertex ${count}`,
    ...fields.map(({ type }, at) => `property ${PLY_TYPES[type]} ${names[at]}`),
    'end_header\n',
  ].join('\n');
}

function repack(records: Uint8Array, from: RecordLayout, to: RecordLayout): Uint8Array {
  if (from.recordLength === to.recordLength) return records;
  const names = to.fields.map(({ name }) => name);
  const columns = columnsOf(records, from, names);
  const packed = new Uint8Array(columns[0].length * to.recordLength);
  writeFields(packed, to, (name) => columns[names.indexOf(name)]);
  return packed;
}

function reverseBytes(records: Uint8Array, { fields, recordLength }: RecordLayout): Uint8Array {
  for (const { at, type } of fields) {
    const last = FIELD_SIZES[type] - 1;
    for (let start = at; last > 0 && start < records.length; start += recordLength) {
      for (let low = start, high = start + last; low < high; low++, high--) {
        const byte = records[low];
        records[low] = records[high];
        records[high] = byte;
      }
    }
  }
  return records;
}

/** The least type that holds all of `values`, and those that `least` was chosen for. */
function widenedFor(least: FieldType, values: Float64Array): FieldType {
  let bits = 0;
  for (let i = 0; i < values.length; i++) {
    if ((values[i] & 0xffff) !== values[i]) return 'float64';
    bits |= values[i];
  }
  return least === 'uint8' && bits > 0xff ? 'uint16' : least;
}

export function plyWriter(request: WriterRequest & { options: { plyFormat?: PlyFormat } }): Writer {
  const { schema, fields = schema.dimensions, options, run } = request;
  const { plyFormat: format = 'binary_little_endian' } = options;
  warnOfMixedTimes(request, fields);
  const typed = [...new Set([...fields, ...AXES])].map((name) => {
    const type = storedType(name, schema);
    return { name, type: type in PLY_TYPES ? type : 'float64' };
  });
  const layout = { ...packedLayout(typed), wide: wideDimensions(schema.layouts) };
  const wanted = typed.slice(0, fields.length);

  function writerOf(file: RecordLayout): WriteFile {
    return async (stream, target) => {
      let count = 0;
      async function* counted(): RecordStream['chunks'] {
        for await (const records of stream.chunks) {
          count += records.length / layout.recordLength;
          yield records;
        }
      }
      target.write(headerOf(file, format, schema.crs?.epsg, 0));
      if (format === 'ascii') {
        const dialect = {
          names: fields,
          before: (_: string, at: number) => (at > 0 ? ' ' : ''),
          end: '\n',
          missing: 'nan',
        };
        await printRecords({ layout, chunks: counted() }, target, request, dialect);
      } else {
        for await (const records of counted()) {
          const packed = repack(records, layout, file);
          await target.write(format === 'binary_big_endian' ? reverseBytes(packed, file) : packed);
        }
      }
      target.write(headerOf(file, format, schema.crs?.epsg, count), 0);
    };
  }

  // Viewers take a colour's range from its type, so colours get the least type that holds them all.
  const colours = wanted
    .filter(({ name, type }) => COLOURS.includes(name) && (type === 'uint16' || type === 'float64'))
    .map(({ name }) => name);
  const prepare: Writer['prepare'] = (stream, use) => {
    if (colours.length === 0) return use(stream, writerOf(packedLayout(wanted)));
    return withSpool(layout, run, async (spool) => {
      let least: FieldType = 'uint8';
      await spool.fill(stream, (records) => {
        least = columnsOf(records, layout, colours).reduce(widenedFor, least);
      });
      const narrowed = wanted.map((field) =>
        colours.includes(field.name) && FIELD_SIZES[least] < FIELD_SIZES[field.type]
          ? { ...field, type: least }
          : field,
      );
      return use({ layout, chunks: spool.chunks('writing') }, writerOf(packedLayout(narrowed)));
    });
  };
  return { layout, prepare };
}
