import { dataViewOf, loadBytes } from '../../base/bytes/byte-source.ts';
import { PartBuffers, withRoom } from '../part-buffers.ts';
import { applyPose, dimensionsToDecode, RAW_INTENSITY, SCAN_NUMBER, turnNormals, validPoints } from '../scanner.ts';
import type { Decoder } from '../source.ts';
import { invalidState, originsOf } from './fields.ts';
import { toLogical, unpage } from './pages.ts';
import type { E57Part } from './parts.ts';
import type { Stream } from './scans.ts';
import { OVERREAD, unpack } from './unpack.ts';

const FULL_SCALE = 0xffff;

/** Range, azimuth and elevation become x, y and z. */
function toCartesian(xs: Float64Array, ys: Float64Array, zs: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) {
    const level = xs[i] * Math.cos(zs[i]);
    zs[i] = xs[i] * Math.sin(zs[i]);
    xs[i] = level * Math.cos(ys[i]);
    ys[i] = level * Math.sin(ys[i]);
  }
}

/** Each scan has its own limits, so values compare between scans only as a share of them. */
function toFullScale(values: Float64Array, [least, most]: readonly [number, number], count: number): void {
  const factor = FULL_SCALE / (most - least);
  for (let i = 0; i < count; i++) values[i] = Math.floor((values[i] - least) * factor + 0.5);
}

function blank(values: Float64Array, invalid: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) if (invalid[i] !== 0) values[i] = Number.NaN;
}

export function createE57Decoder(): Decoder<E57Part> {
  const buffers = new PartBuffers();
  let pages = new Uint8Array(0);
  let joined = new Uint8Array(0);

  /** A function that unpacks any stream of the part. */
  function load({
    name,
    scan,
    runs,
    pieces,
    first,
    records,
  }: E57Part): (stream: Stream, into: Float64Array) => Float64Array {
    const size = runs.reduce((sum, { bytes }) => sum + bytes.length, 0);
    if (pages.length < size) pages = new Uint8Array(withRoom(size));
    if (joined.length < 8 * records + OVERREAD) joined = new Uint8Array(8 * records + OVERREAD);
    let filled = 0;
    const loaded = runs.map(({ offset, bytes }) => {
      const room = pages.subarray(filled, filled + bytes.length);
      filled += bytes.length;
      loadBytes(bytes, room);
      return { start: toLogical(offset), data: unpage(room, offset, name) };
    });
    return (stream, into) => {
      const list = pieces[scan.streams.findIndex(({ index }) => index === stream.index)];
      for (let at = 0, to = 0, run = 0; at < list.length; to += list[at + 1], at += 2) {
        while (loaded[run + 1]?.start <= list[at]) run++;
        const from = list[at] - loaded[run].start;
        joined.set(loaded[run].data.subarray(from, from + list[at + 1]), to);
      }
      unpack(dataViewOf(joined), (first * stream.bits) % 8, stream, records, into);
      return into;
    };
  }

  return (part, request) => {
    const { scan, records } = part;
    const read = load(part);
    const origins = originsOf(scan);
    const wanted = dimensionsToDecode(request);
    const [flags, ...arrays] = buffers.columns(1 + wanted.length, records);
    const columns = new Map(wanted.map((name, at) => [name, arrays[at]]));
    for (const [name, values] of columns) {
      const { stream, invalid } = origins.get(name) ?? {};
      if (!stream) values.fill(name === SCAN_NUMBER ? scan.number : Number.NaN, 0, records);
      // E57 counts returns from 0.
      else read(name === 'return_number' ? { ...stream, offset: stream.offset + 1 } : stream, values);
      if (stream?.limits && name !== RAW_INTENSITY) toFullScale(values, stream.limits, records);
      if (invalid) blank(values, read(invalid, flags), records);
    }
    const [xs, ys, zs] = arrays;
    if (scan.isSpherical) toCartesian(xs, ys, zs, records);
    if (scan.pose) {
      applyPose(scan.pose, xs, ys, zs, records);
      turnNormals(scan.pose, columns, records);
    }
    const state = invalidState(scan);
    return validPoints(columns, state && read(state, flags), records, request);
  };
}
