import { octreeWriter } from '../../octree-builder/writer.ts';
import type { Writer, WriterRequest } from '../../write/writer.ts';
import { writeCopcFile } from './file.ts';

export function copcWriter(request: WriterRequest): Writer {
  return octreeWriter({ ...request, only: { container: 'COPC', formats: [6, 7, 8] } }, writeCopcFile);
}
