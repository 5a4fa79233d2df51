import { AXES } from '../dimensions.ts';
import { FIELD_SIZES } from '../records/layout.ts';
import { packedLayout } from '../records/pack.ts';
import { warnOfMixedTimes } from '../write/times.ts';
import { storedType } from '../write/types.ts';
import { plainWriter, type Writer, type WriterRequest } from '../write/writer.ts';
import { encodeNpyHeader } from './write-header.ts';

/** A structured array with a field for each dimension. */
export function npyWriter(request: WriterRequest): Writer {
  const { schema, fields = schema.dimensions } = request;
  warnOfMixedTimes(request, fields);
  // Thinning and tiling need the coordinates, so those that are not wanted ride at the end of each record.
  const layout = packedLayout(
    [...new Set([...fields, ...AXES])].map((name) => ({ name, type: storedType(name, schema) })),
  );
  const wanted = layout.fields.slice(0, fields.length);
  const [step, kept] = [layout.recordLength, packedLayout(wanted).recordLength];
  const types = wanted.map(({ name, type }) => [name, `<${type[0]}${FIELD_SIZES[type]}`] as const);
  return plainWriter(layout, async ({ chunks }, target) => {
    target.write(encodeNpyHeader(types, [0]));
    let total = 0;
    for await (const records of chunks) {
      const count = records.length / step;
      for (let i = 1; kept < step && i < count; i++) records.copyWithin(i * kept, i * step, i * step + kept);
      target.write(records.subarray(0, count * kept));
      total += count;
    }
    target.write(encodeNpyHeader(types, [total]), 0);
  });
}
