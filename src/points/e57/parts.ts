// A scan is packets that each hold the next bytes of every stream. All values of a stream have the same number of bits,
// so the packets' headers are enough to say where any run of points lies, and any thread can unpack it.
import { type ByteSource, dataViewOf, type PartBytes, partBytes, sizedSource } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/format.ts';
import { usableCount } from '../records/count.ts';
import { pointsInPart } from '../records/parts.ts';
import type { Part, SourceContext } from '../source.ts';
import { damagedE57, pagesOf, readLogical, toLogical, toPhysical } from './pages.ts';
import type { E57Scan } from './scans.ts';

/** Some whole pages, from the physical `offset`. */
export interface PageRun {
  readonly offset: number;
  readonly bytes: PartBytes;
}

export interface E57Part extends Part {
  readonly scan: E57Scan;
  /** The place of its first record in the scan, and how many it has. Some may hold no point. */
  readonly first: number;
  readonly records: number;
  readonly runs: readonly PageRun[];
  /** For each of the scan's `streams`, the pieces of its bytes: a logical offset and a length each. */
  readonly pieces: readonly (readonly number[])[];
}

const SECTION_HEADER = 32;
const PACKET_HEADER = 6;
const [INDEX_PACKET, DATA_PACKET, EMPTY_PACKET] = [0, 1, 2];
/** Of all streams together, while one of them has yet to catch up. */
const MOST_PIECES_WAITING = 2 ** 21;
/** Pieces that lie closer than this are read as one run. */
const SMALL_GAP = 2 ** 16;
const READ_AHEAD = 4 * MEGABYTE;

/** The bytes of one stream that have been found and not yet handed on. */
class Backlog {
  /** A logical offset and a length each. */
  pieces: number[] = [];
  /** The places in the stream of its first byte, and of the end. */
  start = 0;
  end = 0;

  add(offset: number, length: number): void {
    if (length > 0) this.pieces.push(offset, length);
    this.end += length;
  }

  /** The pieces up to bit `bit` of the stream. A byte that the bit splits stays for the next call too. */
  takeTo(bit: number): number[] {
    const [taken, kept]: number[][] = [[], []];
    const [takeEnd, keepStart] = [Math.ceil(bit / 8), Math.floor(bit / 8)];
    let [at, place] = [0, this.start];
    for (; place < takeEnd; place += this.pieces[at + 1], at += 2) {
      const [offset, length] = [this.pieces[at], this.pieces[at + 1]];
      const used = keepStart - place;
      taken.push(offset, Math.min(length, takeEnd - place));
      if (used < length) kept.push(offset + used, length - used);
    }
    this.pieces = kept.concat(this.pieces.slice(at));
    this.start = keepStart;
    return taken;
  }
}

/** On a server, a request for each packet's header would take longer than the packets themselves. */
function buffered(source: ByteSource): ByteSource {
  if (!source.url) return source;
  let block = { offset: 0, bytes: new Uint8Array(0) as Uint8Array };
  return sizedSource(source.name, source.size as number, async (offset, length) => {
    if (offset < block.offset || offset + length > block.offset + block.bytes.length)
      block = { offset, bytes: await source.read(offset, Math.max(length, READ_AHEAD)) };
    return block.bytes.slice(offset - block.offset, offset - block.offset + length);
  });
}

/** Adds the packet at `start` to the backlogs, and returns where the next one starts. */
async function readPacket(
  bytes: ByteSource,
  start: number,
  end: number,
  scan: E57Scan,
  backlogs: Backlog[],
): Promise<number> {
  const headerSize = PACKET_HEADER + 2 * scan.streamCount;
  const view = dataViewOf(await readLogical(bytes, start, Math.min(headerSize, end - start)));
  const damaged = (): Error =>
    damagedE57(bytes.name, `byte ${toPhysical(start)}: a packet of scan ${scan.number} is damaged`);
  const next = view.byteLength < 4 ? Infinity : start + view.getUint16(2, true) + 1;
  if (next > end || next < start + 4) throw damaged();
  if (view.getUint8(0) === INDEX_PACKET || view.getUint8(0) === EMPTY_PACKET) return next;
  if (view.getUint8(0) !== DATA_PACKET || next < start + headerSize || view.getUint16(4, true) !== scan.streamCount)
    throw damaged();
  const starts = [start + headerSize];
  for (let at = 0; at < scan.streamCount; at++) starts.push(starts[at] + view.getUint16(PACKET_HEADER + 2 * at, true));
  if (starts[scan.streamCount] > next) throw damaged();
  for (const [at, { index, bits }] of scan.streams.entries())
    if (bits > 0) backlogs[at].add(starts[index], starts[index + 1] - starts[index]);
  return next;
}

async function runsOf(source: ByteSource, pieces: readonly number[][]): Promise<PageRun[]> {
  const spans = pieces.flatMap((list) =>
    list.flatMap((offset, at) => (at % 2 ? [] : [[offset, offset + list[at + 1]]])),
  );
  const merged: number[][] = [];
  // The gaps that are read come to no more than the pieces, however these are strewn.
  let allowance = spans.reduce((sum, [start, end]) => sum + end - start, SMALL_GAP);
  for (const span of spans.sort((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    const gap = last ? span[0] - last[1] : Infinity;
    if (last && gap < Math.max(2048, Math.min(SMALL_GAP, allowance))) [last[1], allowance] = [span[1], allowance - gap];
    else merged.push(span);
  }
  const pages = merged.map(([start, end]) => pagesOf(start, end));
  if (pages.reduce((sum, { length }) => sum + length, 0) > 256 * MEGABYTE) throw outOfStep(source.name);
  const runs: PageRun[] = [];
  for (const { offset, length } of pages) runs.push({ offset, bytes: await partBytes(source, offset, length) });
  return runs;
}

function outOfStep(name: string): PointbinError {
  return new PointbinError('LIMIT', `${name}: the fields of its points lie too far apart; export the file again`);
}

export async function* scanParts(source: ByteSource, scan: E57Scan, context: SourceContext): AsyncGenerator<E57Part> {
  const { name } = source;
  const { streams } = scan;
  const bytes = buffered(source);
  const start = toLogical(scan.offset);
  const section = dataViewOf(await readLogical(bytes, start, SECTION_HEADER));
  const end = start + Number(section.getBigUint64(8, true));
  let offset = toLogical(Number(section.getBigUint64(16, true)));
  if (section.getUint8(0) !== 1 || toPhysical(end) > (source.size as number))
    throw damagedE57(name, `byte ${scan.offset}: the section of scan ${scan.number} is damaged`);
  const backlogs = streams.map(() => new Backlog());
  const whole = (): number =>
    Math.min(...streams.map(({ bits }, at) => (bits > 0 ? Math.floor((backlogs[at].end * 8) / bits) : Infinity)));
  const perPart = pointsInPart(8 * streams.length);
  for (let first = 0; first < scan.count; ) {
    const wanted = Math.min(first + perPart, scan.count);
    while (whole() < wanted && offset < end) {
      offset = await readPacket(bytes, offset, end, scan, backlogs);
      if (backlogs.reduce((sum, { pieces }) => sum + pieces.length, 0) > MOST_PIECES_WAITING) throw outOfStep(name);
    }
    const last = Math.min(wanted, whole());
    if (last === first) return void usableCount(`${name}: scan ${scan.number}`, scan.count, first, context);
    const pieces = streams.map(({ bits }, at) => backlogs[at].takeTo(last * bits));
    yield { decoder: 'e57', name, scan, first, records: last - first, pieces, runs: await runsOf(source, pieces) };
    first = last;
  }
}
