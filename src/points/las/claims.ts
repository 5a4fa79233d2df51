// Checks of what a header claims, at the cost of a few bytes. A writer that dies leaves its count and bounds at zero,
// and one that moves points can leave the old bounds.
import { type ByteSource, dataViewOf } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { formatCount, plural } from '../../base/format.ts';
import { soundCompression } from '../laz/compression.ts';
import { usableCount } from '../records/count.ts';
import type { SourceContext } from '../source.ts';
import type { LasHeader } from './header.ts';
import type { LasSource } from './source.ts';
import { EVLR_HEADER_BYTES } from './vlrs.ts';

/** Compressed points follow the offset of their chunk table. */
const POINTER_BYTES = 8;
/** Writers round bounds, some of them inwards. */
const ROUNDING_SHARE = 0.01;
const RECOUNT = 'repair the header, as "lasinfo -repair" does';

/** The points to read: those that the header counts, or those that the file holds if it counts none. */
export async function countPresent(bytes: ByteSource, las: LasHeader, context: SourceContext): Promise<number> {
  const { name } = bytes;
  const room = Math.floor(pointBytes(bytes, las) / las.recordLength);
  const hasWaveforms = (las.globalEncoding & 2) !== 0;
  if (las.count > 0 || room === 0 || (hasWaveforms && !las.compressed)) {
    if (las.compressed) return las.count;
    return usableCount(name, las.count, hasWaveforms ? Math.min(room, las.count) : room, context);
  }
  const held = las.compressed ? await pointsInChunks(bytes, las) : { least: room, isExact: true };
  if (held?.least === 0) return 0;
  const isScaled = las.scale.every((step, axis) => step !== 0 && Number.isFinite(step + las.offset[axis]));
  if (!held?.isExact || !isScaled) {
    const problem = `the header counts no points, but ${formatCount(pointBytes(bytes, las))} bytes of them follow`;
    throw new PointbinError('BAD_DATA', `${name}: ${problem}; fetch the file again, or ${RECOUNT}`);
  }
  context.warn(`${name}: the header counts no points, but the file holds ${formatCount(held.least)}; using those`);
  return held.least;
}

/** Warns if the chunks of a LAZ file hold more points than its header counts. */
export async function warnOfUncounted(bytes: ByteSource, las: LasHeader, { warn }: SourceContext): Promise<void> {
  const { least = 0, isExact = true } = (await pointsInChunks(bytes, las)) ?? {};
  if (least <= las.count) return;
  const rest = `${isExact ? '' : 'at least '}${formatCount(least - las.count)} more are not read`;
  warn(`${bytes.name}: the header counts ${plural(las.count, 'point')}, so ${rest}; ${RECOUNT}`);
}

/** Whether a point that can be read without decoding lies outside the header's bounds. */
export async function refutesBounds({ bytes, las, header: { bounds, count } }: LasSource): Promise<boolean> {
  if (!bounds || !count) return false;
  const { pointOffset, recordLength, scale, offset } = las;
  const starts = [pointOffset];
  if (las.compressed && soundCompression(las)?.chunkSize !== 'none') starts[0] += POINTER_BYTES;
  if (!las.compressed && !bytes.url) starts.push(pointOffset + (count - 1) * recordLength);
  for (const start of starts) {
    const view = dataViewOf(await bytes.read(start, 8));
    const isOutside = (axis: number): boolean => {
      const value = view.getInt32(4 * axis, true) * scale[axis] + offset[axis];
      const slack = Math.abs(scale[axis]) + ROUNDING_SHARE * (bounds.max[axis] - bounds.min[axis]);
      return value < bounds.min[axis] - slack || value > bounds.max[axis] + slack;
    };
    if (view.byteLength === 8 && [0, 1].some(isOutside)) return true;
  }
  return false;
}

function pointBytes({ size }: ByteSource, { evlrs, pointOffset }: LasHeader): number {
  return Math.max(0, (evlrs.length > 0 ? evlrs[0].offset - EVLR_HEADER_BYTES : (size as number)) - pointOffset);
}

/** By the chunk table, if there is one. Only chunks of LAS 1.4's formats say how full the last one is. */
async function pointsInChunks(
  bytes: ByteSource,
  las: LasHeader,
): Promise<{ least: number; isExact: boolean } | undefined> {
  const chunkSize = soundCompression(las)?.chunkSize;
  const pointer = dataViewOf(await bytes.read(las.pointOffset, POINTER_BYTES));
  if (chunkSize === undefined || chunkSize === 'none' || pointer.byteLength < POINTER_BYTES) return undefined;
  const [start, tableAt] = [las.pointOffset + POINTER_BYTES, Number(pointer.getBigInt64(0, true))];
  if (tableAt < start || tableAt > (bytes.size as number)) return undefined;
  const { readChunkTable } = await import('../laz/chunk-table.ts');
  const rows = await readChunkTable(bytes, tableAt, chunkSize === 'variable', (tableAt - start) / las.recordLength + 1);
  if (!rows || rows.reduce((end, { size }) => end + size, start) !== tableAt) return undefined;
  if (chunkSize === 'variable') return { least: rows.reduce((sum, { count }) => sum + count, 0), isExact: true };
  // Some writers close the file with an empty chunk.
  const filled = rows.filter(({ size }) => size > las.recordLength);
  if (filled.length === 0) return { least: 0, isExact: true };
  const before = (filled.length - 1) * chunkSize;
  if (las.pointFormat < 6) return { least: before + 1, isExact: false };
  const last = filled.slice(0, -1).reduce((end, { size }) => end + size, start);
  const count = dataViewOf(await bytes.read(last + las.recordLength, 4));
  return count.byteLength < 4 ? undefined : { least: before + count.getUint32(0, true), isExact: true };
}
