// The file of one node, in each of EPT's data types.
import { memorySource } from '../../../base/bytes/local.ts';
import { PointbinError } from '../../../base/errors.ts';
import { bytesOf } from '../../../base/io.ts';
import { Workspace } from '../../../base/workspace.ts';
import { readLasHeader } from '../../las/header.ts';
import type { Vlr } from '../../las/vlrs.ts';
import { encodeHead } from '../../las/write/head.ts';
import { type LasPlan, shapeOfPlan } from '../../las/write/plan.ts';
import { Totals } from '../../las/write/totals.ts';
import { encodeTable } from '../../laz/chunk-table.ts';
import { createCodec } from '../../laz/codec.ts';
import { usualCompression } from '../../laz/compression.ts';
import { encodeChunk, laszipVlr, POINTS_IN_CHUNK } from '../../laz/encode.ts';
import { findChunks } from '../../laz/find-chunks.ts';
import { decodeWholeChunk } from '../../laz/whole-chunk.ts';
import { type EncodeNode, subtreeTask } from '../../octree-builder/task.ts';
import { recastRecords } from '../../records/recast.ts';
import type { EptMetadata } from '../metadata.ts';
import { plainLayout } from './schema.ts';

export type EptType = EptMetadata['dataType'];

export interface TileFormat {
  readonly type: EptType;
  readonly plan: LasPlan;
  /** For the header of a laszip tile. */
  readonly identity: Uint8Array;
  readonly vlrs: readonly Vlr[];
  readonly globalEncoding: number;
}

/** A tile is one chunk, however many points it has. */
function laszipEncoder({ plan, identity, vlrs, globalEncoding }: TileFormat): EncodeNode {
  const [codec, shape] = [createCodec('encoder'), shapeOfPlan(plan)];
  return (records) => {
    const totals = new Totals();
    totals.add(records, shape);
    const compression = usualCompression(shape, Math.max(totals.count, POINTS_IN_CHUNK));
    const head = encodeHead(
      { plan, identity, vlrs: [...vlrs, laszipVlr(compression)], encodingFor: () => globalEncoding },
      totals,
    );
    const chunk = totals.count > 0 ? encodeChunk(codec, compression, records) : new Uint8Array(0);
    const pointer = bytesOf(BigUint64Array.of(BigInt(head.length + 8 + chunk.length)));
    const table = encodeTable(totals.count > 0 ? [{ count: totals.count, size: chunk.length }] : [], false);
    return Buffer.concat([head, pointer, chunk, table]);
  };
}

let zstandard: Promise<typeof import('@bokuweb/zstd-wasm')> | undefined;

export async function tileEncoder(format: TileFormat): Promise<EncodeNode> {
  if (format.type === 'laszip') return laszipEncoder(format);
  const [from, to] = [format.plan.layout, plainLayout(format.plan.layout)];
  const plain = (records: Uint8Array, room: (length: number) => Uint8Array): Uint8Array => {
    const made = room((records.length / from.recordLength) * to.recordLength);
    recastRecords(records, made, { from, to });
    return made;
  };
  if (format.type === 'binary') return (records) => plain(records, (length) => new Uint8Array(length));
  zstandard ??= import('@bokuweb/zstd-wasm').then((library) => library.init().then(() => library));
  const [{ compress }, work] = [await zstandard, new Workspace()];
  return (records) => compress(plain(records, (length) => work.array('plain', Uint8Array, length)));
}

export const eptTask = subtreeTask<TileFormat>('ept', tileEncoder);

/** Gives the LAS records of the tile called `name`, which should have `count`. */
export function tileDecoder(
  type: EptType,
  plan: LasPlan,
): (tile: Uint8Array, count: number, name: string) => Promise<Uint8Array> {
  const [codec, shape, from, to] = [createCodec('decoder'), shapeOfPlan(plan), plainLayout(plan.layout), plan.layout];
  return async (tile, count, name) => {
    const damaged = new PointbinError(
      'BAD_DATA',
      `${name}: does not hold what the hierarchy says; write the EPT again`,
    );
    if (type === 'laszip') {
      const [bytes, compression] = [memorySource(name, tile), usualCompression(shape, count)];
      const las = await readLasHeader(bytes, () => undefined);
      const fits = las.count === count && JSON.stringify(las.layout) === JSON.stringify(to);
      const chunks = fits ? await findChunks({ bytes, las, compression }) : [];
      if (!Array.isArray(chunks) || chunks[0]?.count !== count) throw damaged;
      return decodeWholeChunk(codec, { name, compression, chunk: chunks[0] }, tile.subarray(chunks[0].offset));
    }
    const size = count * from.recordLength;
    const plain = type === 'binary' ? tile : (await import('../zstandard.ts')).decompress(tile, size, name);
    if (plain.length !== size) throw damaged;
    const records = new Uint8Array(count * to.recordLength);
    // Whole scan angles come back whole, and the others round to the step that they came from.
    recastRecords(plain, records, { from, to });
    return records;
  };
}
