import { type ByteSource, dataViewOf } from '../../base/bytes/byte-source.ts';
import { PointbinError, throwIfAborted } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/format.ts';
import { usableCount } from '../records/count.ts';
import { FIELD_SIZES, type FieldType, type RecordLayout } from '../records/layout.ts';
import { type RecordsPart, recordParts } from '../records/parts.ts';
import type { PointSource, SourceContext } from '../source.ts';
import type { PlyElement, PlyHeader } from './header.ts';

/** Also the longest row. It holds fewer rows than a part may. */
const BLOCK = MEGABYTE;

export function hasLists({ properties }: PlyElement): boolean {
  return properties.some(({ lengthType }) => lengthType);
}

/** The bytes of a row whose lists are empty. */
function leastSize({ properties }: PlyElement): number {
  return properties.reduce((sum, { type, lengthType }) => sum + FIELD_SIZES[lengthType ?? type], 0);
}

function lengthAt(view: DataView, at: number, type: FieldType, isLittle: boolean): number {
  if (FIELD_SIZES[type] === 1) return view.getUint8(at);
  return FIELD_SIZES[type] === 2 ? view.getUint16(at, isLittle) : view.getUint32(at, isLittle);
}

interface Rows {
  readonly count: number;
  /** Without their lists. */
  readonly records: Uint8Array;
  readonly end: number;
}

/** The whole rows, up to `most`, at the start of `block`. */
function withoutLists(block: Uint8Array, { properties }: PlyElement, most: number, isLittle: boolean): Rows {
  const view = dataViewOf(block);
  const records = new Uint8Array(block.length);
  let [count, end, filled] = [0, 0, 0];
  for (; count < most; count++) {
    let [at, to] = [end, filled];
    for (const { type, lengthType } of properties) {
      const size = FIELD_SIZES[lengthType ?? type];
      if (at + size > block.length) at = Infinity;
      else if (lengthType) at += size + lengthAt(view, at, lengthType, isLittle) * FIELD_SIZES[type];
      else for (let byte = 0; byte < size; byte++) records[to++] = block[at++];
    }
    if (at > block.length) break;
    [end, filled] = [at, to];
  }
  return { count, records: records.slice(0, filled), end };
}

/** Rows with lists differ in length, so they can only be found one after another. */
async function* walk(
  bytes: ByteSource,
  start: number,
  element: PlyElement,
  header: PlyHeader,
  signal?: AbortSignal,
): AsyncGenerator<Rows> {
  for (let [left, offset] = [element.count, start]; left > 0; ) {
    throwIfAborted(signal);
    const block = await bytes.read(offset, BLOCK);
    const rows = withoutLists(block, element, left, header.format === 'binary_little_endian');
    if (rows.count === 0 && block.length < BLOCK) return;
    if (rows.count === 0) {
      const problem = 'a list is longer than 1 MB, so the file is probably damaged';
      throw new PointbinError('BAD_DATA', `${bytes.name}: byte ${offset}: ${problem}; export it again`);
    }
    [left, offset] = [left - rows.count, offset + rows.end];
    yield { ...rows, end: offset };
  }
}

/** Where an element that starts at `start` ends; Infinity if that is beyond the file. */
async function endOf(
  bytes: ByteSource,
  start: number,
  element: PlyElement,
  header: PlyHeader,
  signal?: AbortSignal,
): Promise<number> {
  if (!hasLists(element)) return start + element.count * leastSize(element);
  let [end, found] = [start, 0];
  for await (const rows of walk(bytes, start, element, header, signal)) [end, found] = [rows.end, found + rows.count];
  return found < element.count ? Infinity : end;
}

/** `layout` is that of a vertex without its lists. */
export async function binaryVertices(
  bytes: ByteSource,
  header: PlyHeader,
  vertex: PlyElement,
  layout: RecordLayout,
  context: SourceContext,
): Promise<Pick<PointSource, 'parts'> & { count: number }> {
  const { name } = bytes;
  const size = bytes.size as number;
  const place = header.elements.indexOf(vertex);
  const later = header.elements.slice(place + 1).filter((element) => element.count > 0);
  let start = header.offset;
  for (const element of header.elements.slice(0, place))
    start = await endOf(bytes, start, element, header, context.signal);
  const room = Math.max(0, Math.floor((size - start) / leastSize(vertex)));
  const isAlone = later.length === 0 && !hasLists(vertex);
  const count = usableCount(name, vertex.count, isAlone ? room : Math.min(room, vertex.count), context);
  const needed = [vertex, ...later].reduce((sum, element) => sum + element.count * leastSize(element), start);
  if (count === vertex.count && needed > size) refuseShortMesh(name, context);

  async function* walkedParts(): AsyncGenerator<RecordsPart> {
    let found = 0;
    for await (const rows of walk(bytes, start, vertex, header, context.signal)) {
      found += rows.count;
      yield { decoder: 'records', name, count: rows.count, done: found / count, layout, bytes: rows.records };
    }
    usableCount(name, count, found, context);
  }
  return { count, parts: () => (hasLists(vertex) ? walkedParts() : recordParts(bytes, start, count, layout)) };
}

/** If the count of vertices is what is wrong, faces would be read as points. */
export function refuseShortMesh(name: string, { options, warn }: SourceContext): void {
  const problem = `${name}: is too short for the elements that its header counts`;
  if (!options.ignoreBroken)
    throw new PointbinError('BAD_DATA', `${problem}; fetch it again, or add \`ignoreBroken\` to use its vertices`);
  warn(`${problem}; using its vertices`);
}
