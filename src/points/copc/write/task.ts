import { createCodec } from '../../laz/codec.ts';
import { type RecordShape, usualCompression } from '../../laz/compression.ts';
import { encodeChunk } from '../../laz/encode.ts';
import { subtreeTask } from '../../octree-builder/task.ts';

/** Each node is one LAZ chunk. */
export const copcTask = subtreeTask<RecordShape>('copc', (shape) => {
  const [codec, compression] = [createCodec('encoder'), usualCompression(shape, 'variable')];
  return (records) => encodeChunk(codec, compression, records);
});
