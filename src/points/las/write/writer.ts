import type { Writer, WriterRequest } from '../../write/writer.ts';
import { writeLasFile } from './file.ts';
import { lasRecordWriter } from './records.ts';

export function lasWriter(request: WriterRequest, isCompressed: boolean): Writer {
  const { schema, run } = request;
  return lasRecordWriter(
    request,
    (plan) => (stream, target) => writeLasFile(stream, target, { plan, schema, isCompressed }, run),
  );
}
