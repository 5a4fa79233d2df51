// The order of things in a LAS or LAZ file: header, VLRs, points, EVLRs. The header is written again at the end.
import type { Run } from '../../../base/run.ts';
import type { Compression } from '../../laz/compression.ts';
import { laszipVlr } from '../../laz/encode.ts';
import { endChunks, startChunks, writeChunks } from '../../laz/write.ts';
import type { OutputPiece, Target } from '../../write/writer.ts';
import { copyEvlrs, encodeHead, type LasHead } from './head.ts';
import { shapeOfPlan } from './plan.ts';
import { Totals } from './totals.ts';

async function writeAround(
  head: LasHead,
  target: Target,
  writePoints: (totals: Totals) => Promise<void>,
): Promise<void> {
  const totals = new Totals();
  target.write(encodeHead(head, totals));
  await writePoints(totals);
  target.write(encodeHead(head, totals, await copyEvlrs(head, target)), 0);
}

export function writeLasFile(chunks: AsyncIterable<Uint8Array>, target: Target, head: LasHead): Promise<void> {
  return writeAround(head, target, async (totals) => {
    for await (const records of totals.counting(chunks, shapeOfPlan(head.plan))) target.write(records);
  });
}

export function writeLazFile(
  pieces: AsyncIterable<OutputPiece>,
  target: Target,
  head: LasHead,
  compression: Compression,
  run: Run,
): Promise<void> {
  return writeAround({ ...head, vlrs: [...head.vlrs, laszipVlr(compression)] }, target, async (totals) => {
    const pointer = startChunks(target);
    const rows = await writeChunks(totals.counting(pieces, shapeOfPlan(head.plan)), compression, target, run);
    endChunks(target, pointer, rows, compression.chunkSize === 'variable');
  });
}
