import type { Run } from '../../../base/run.ts';
import { joinShares, octreeWriter, type WrittenTree } from '../../octree-builder/writer.ts';
import type { Target, Writer, WriterRequest } from '../../write/writer.ts';
import { writeCopcFile } from './file.ts';

export function copcWriter(request: WriterRequest): Writer {
  return octreeWriter({ ...request, only: { container: 'COPC', formats: [6, 7, 8] } }, writeCopcFile);
}

export function mergeCopcs(shares: readonly WrittenTree[], target: Target, run: Run): Promise<void> {
  return joinShares(shares, run, (builder, head) => writeCopcFile(builder, head, target));
}
