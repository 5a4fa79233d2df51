// A COPC file of ours, as the builder takes it in.
import { dataViewOf } from '../../../base/bytes/byte-source.ts';
import { fileSource } from '../../../base/bytes/local.ts';
import { PointbinError, type Warn } from '../../../base/errors.ts';
import { readLasCrs } from '../../las/crs.ts';
import { readLasHeader } from '../../las/header.ts';
import { COPC_INFO, hasId } from '../../las/vlrs.ts';
import { createCodec } from '../../laz/codec.ts';
import { compressionOf } from '../../laz/compression.ts';
import { decodeWholeChunk } from '../../laz/whole-chunk.ts';
import { cubeOfExtent, cubeOfKey, placeScaleOf } from '../../octree-builder/cube.ts';
import { checkedTree } from '../../octree-builder/grafts.ts';
import type { WrittenTree } from '../../octree-builder/writer.ts';
import { findNodes } from '../hierarchy.ts';
import { readInfo } from '../open.ts';

export async function openWrittenCopc(path: string, warn: Warn): Promise<WrittenTree> {
  const bytes = fileSource(path);
  const header = await readLasHeader(bytes, warn);
  const info = readInfo(header);
  if (!info) throw new PointbinError('BAD_DATA', `${path}: is not a whole COPC file; compute it again`);
  const view = dataViewOf(header.vlrs.find((vlr) => hasId(vlr, COPC_INFO))?.data as Uint8Array);
  return {
    name: path,
    header,
    read: bytes.read,
    crs: await readLasCrs(bytes, header, warn),
    times: [56, 64].map((at) => view.getFloat64(at, true)),
    async open() {
      const root = cubeOfExtent(placeScaleOf(header.layout), info.cube);
      const [codec, compression] = [createCodec('decoder'), compressionOf(header, path)];
      const nodes = (await findNodes(bytes, info.root, () => true)).map(({ key, count, offset, size }) => ({
        cube: cubeOfKey(root, key),
        count,
        bytes: { path, offset, length: size },
      }));
      return checkedTree(path, header.count, {
        root,
        nodes,
        async decode({ count, bytes: { offset, length } }) {
          const chunk = { offset, size: length, count };
          return decodeWholeChunk(codec, { name: path, compression, chunk }, await bytes.read(offset, length));
        },
      });
    },
  };
}
