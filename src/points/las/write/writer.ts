import type { Writer, WriterRequest } from '../../write/writer.ts';
import { writeLasFile } from './file.ts';
import { headFor } from './head.ts';
import { lasRecordWriter } from './records.ts';

export function lasWriter(request: WriterRequest, isCompressed: boolean): Writer {
  const { schema, run } = request;
  return lasRecordWriter(
    request,
    (plan) => async (stream, target) =>
      writeLasFile(stream, target, await headFor(schema, plan, run.warn), isCompressed, run),
  );
}
