// LAS files made and taken apart by the specification's tables alone, without our reader or writer.
import { readFileSync } from 'node:fs';

const LENGTHS = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
const TIME_AT = [0, 20, 0, 20, 20, 20, 22, 22, 22, 22, 22];
const COLOUR_AT = [0, 0, 20, 28, 0, 28, 0, 30, 30, 0, 30];

/** Each field as its Buffer type and its place, and for part of a byte its lowest bit and its width. */
function fieldsOf(format) {
  const old = {
    return: ['UInt8', 14, 0, 3],
    class: ['UInt8', 15, 0, 5],
    withheld: ['UInt8', 15, 7, 1],
    angle: ['Int8', 16],
    source: ['UInt16LE', 18],
  };
  const extended = {
    return: ['UInt8', 14, 0, 4],
    class: ['UInt8', 16],
    withheld: ['UInt8', 15, 2, 1],
    overlap: ['UInt8', 15, 3, 1],
    angle: ['Int16LE', 18],
    source: ['UInt16LE', 20],
  };
  return {
    X: ['Int32LE', 0],
    Y: ['Int32LE', 4],
    Z: ['Int32LE', 8],
    intensity: ['UInt16LE', 12],
    ...(format < 6 ? old : extended),
    ...(TIME_AT[format] && { time: ['DoubleLE', TIME_AT[format]] }),
    ...(COLOUR_AT[format] && { red: ['UInt16LE', COLOUR_AT[format]] }),
    ...([8, 10].includes(format) && { nir: ['UInt16LE', 36] }),
    ...([4, 5, 9, 10].includes(format) && { wave: ['UInt8', LENGTHS[format] - 29] }),
  };
}

/** An extra-bytes VLR. Each attribute is `{ name, type, options, noData, scale }`. */
export function extraBytesVlr(...attributes) {
  const descriptors = attributes.map(({ name, type, options = 0, noData = 0n, scale = 0 }) => {
    const bytes = Buffer.alloc(192);
    bytes.set([type, options], 2);
    bytes.write(name, 4);
    bytes.writeBigInt64LE(noData, 40);
    bytes.writeDoubleLE(scale, 112);
    bytes.write('a comment', 160);
    return bytes;
  });
  return { user: 'LASF_Spec', id: 4, data: Buffer.concat(descriptors) };
}

/** `points` have stored values by the names above, and maybe `extra`, an array of bytes. The scale is 0.01. */
export function makeLas(format, points, { encoding = 0, sourceId = 0, vlrs = [], version = format < 4 ? 2 : 4 } = {}) {
  const header = Buffer.alloc(version < 4 ? 227 : 375);
  const step = LENGTHS[format] + (points[0]?.extra?.length ?? 0);
  const records = points.map((point) => {
    const bytes = Buffer.alloc(step);
    for (const [name, [type, at, bit]] of Object.entries(fieldsOf(format))) {
      if (bit === undefined) bytes[`write${type}`](point[name] ?? 0, at);
      else bytes[at] |= (point[name] ?? 0) << bit;
    }
    bytes.set(point.extra ?? [], LENGTHS[format]);
    return bytes;
  });
  const stored = vlrs.flatMap(({ user, id, data }) => {
    const bytes = Buffer.alloc(54);
    bytes.write(user, 2);
    bytes.writeUInt16LE(id, 18);
    bytes.writeUInt16LE(data.length, 20);
    return [bytes, data];
  });
  header.write('LASF');
  header.writeUInt16LE(sourceId, 4);
  header.writeUInt16LE(encoding, 6);
  header.set([1, version], 24);
  header.writeUInt16LE(header.length, 94);
  header.writeUInt32LE(header.length + Buffer.concat(stored).length, 96);
  header.writeUInt32LE(vlrs.length, 100);
  header[104] = format;
  header.writeUInt16LE(step, 105);
  header.writeUInt32LE(points.length, version < 4 ? 107 : 247);
  for (const [axis, name] of ['X', 'Y', 'Z'].entries()) {
    const values = points.map((point) => (point[name] ?? 0) / 100).sort((a, b) => a - b);
    header.writeDoubleLE(0.01, 131 + 8 * axis);
    header.writeDoubleLE(values.at(-1) ?? 0, 179 + 16 * axis);
    header.writeDoubleLE(values[0] ?? 0, 187 + 16 * axis);
  }
  return Buffer.concat([header, ...stored, ...records]);
}

/** The header and VLRs of a LAS or LAZ file; of LAS also `column(name)`, the stored values of a field. */
export function parseLas(path) {
  const bytes = readFileSync(path);
  const text = (from, at, size) => from.toString('utf8', at, at + size).split('\0')[0];
  const [format, step, start] = [bytes[104] & 63, bytes.readUInt16LE(105), bytes.readUInt32LE(96)];
  const count = bytes[25] === 4 ? Number(bytes.readBigUInt64LE(247)) : bytes.readUInt32LE(107);
  const vlrs = [];
  for (let at = bytes.readUInt16LE(94); vlrs.length < bytes.readUInt32LE(100); at += 54 + vlrs.at(-1).data.length) {
    const data = bytes.subarray(at + 54, at + 54 + bytes.readUInt16LE(at + 20));
    vlrs.push({ user: text(bytes, at + 2, 16), id: bytes.readUInt16LE(at + 18), data });
  }
  const described = vlrs.find(({ user, id }) => user === 'LASF_Spec' && id === 4)?.data ?? Buffer.alloc(0);
  const each = (read) => Array.from({ length: count }, (_, at) => read(start + at * step));
  return {
    bytes,
    version: bytes[25],
    format,
    count,
    encoding: bytes.readUInt16LE(6),
    sourceId: bytes.readUInt16LE(4),
    vlrs,
    extraNames: Array.from({ length: described.length / 192 }, (_, at) => text(described, 192 * at + 4, 32)),
    extraBytes: () => each((at) => [...bytes.subarray(at + LENGTHS[format], at + step)]),
    column(name) {
      const [type, place, bit, width] = fieldsOf(format)[name];
      const values = each((at) => bytes[`read${type}`](at + place));
      return bit === undefined ? values : values.map((byte) => (byte >> bit) & (2 ** width - 1));
    },
  };
}
