// The order of things in a LAS or LAZ file: header, VLRs, points, EVLRs. The header is written again at the end.
import type { Run } from '../../../base/run.ts';
import { laszipVlr, POINTS_IN_CHUNK } from '../../laz/encode.ts';
import { endChunks, startChunks, writeChunks } from '../../laz/write.ts';
import type { RecordStream } from '../../records/pack.ts';
import type { Target } from '../../write/writer.ts';
import { copyEvlrs, encodeHead, type LasHead } from './head.ts';
import { shapeOfPlan } from './plan.ts';
import { Totals } from './totals.ts';

export async function writeLasFile(
  { chunks }: RecordStream,
  target: Target,
  plain: LasHead,
  isCompressed: boolean,
  run: Run,
): Promise<void> {
  const shape = shapeOfPlan(plain.plan);
  const head = isCompressed ? { ...plain, vlrs: [...plain.vlrs, laszipVlr(shape)] } : plain;
  const totals = new Totals();
  target.write(encodeHead(head, totals));
  const points = totals.counting(chunks, shape);
  if (isCompressed) {
    const pointer = startChunks(target);
    endChunks(target, pointer, await writeChunks(points, shape, POINTS_IN_CHUNK, target, run), false);
  } else for await (const records of points) target.write(records);
  target.write(encodeHead(head, totals, await copyEvlrs(head, target)), 0);
}
