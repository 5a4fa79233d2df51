// Zip archives in memory, as shapefiles are handed around. No ZIP64: that is for files far over the limit.
import { inflateRawSync } from 'node:zlib';
import { PointbinError } from '../errors.ts';
import { LARGEST_WHOLE_FILE } from './whole.ts';

const END_RECORD = 'PK\x05\x06';
const [STORED, DEFLATED] = [0, 8];
const IS_ENCRYPTED = 1;

/** The members of an archive by path, each as a function that unpacks it. */
export function zipMembers(archive: Uint8Array, name: string): Map<string, () => Uint8Array> {
  const bytes = Buffer.from(archive.buffer, archive.byteOffset, archive.length);
  const guarded = <T>(read: () => T): T => {
    try {
      return read();
    } catch (cause) {
      const problem = 'the zip archive is damaged, locked or too large; unpack it first';
      throw new PointbinError('BAD_DATA', `${name}: ${problem}`, { cause });
    }
  };
  const unpack = (entry: number): Uint8Array => {
    const [method, local] = [bytes.readUInt16LE(entry + 10), bytes.readUInt32LE(entry + 42)];
    if (bytes[entry + 8] & IS_ENCRYPTED || (method !== STORED && method !== DEFLATED)) throw new RangeError('method');
    const start = local + 30 + bytes.readUInt16LE(local + 26) + bytes.readUInt16LE(local + 28);
    const packed = bytes.subarray(start, start + bytes.readUInt32LE(entry + 20));
    const content = method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: LARGEST_WHOLE_FILE });
    if (content.length !== bytes.readUInt32LE(entry + 24)) throw new RangeError('size');
    return content;
  };
  return guarded(() => {
    const end = bytes.lastIndexOf(END_RECORD);
    if (end < 0) throw new RangeError('no directory');
    const members = new Map<string, () => Uint8Array>();
    for (let left = bytes.readUInt16LE(end + 10), at = bytes.readUInt32LE(end + 16); left > 0; left--) {
      const entry = at;
      const [path, extra, comment] = [28, 30, 32].map((field) => bytes.readUInt16LE(entry + field));
      members.set(bytes.toString('utf8', entry + 46, entry + 46 + path), () => guarded(() => unpack(entry)));
      at += 46 + path + extra + comment;
    }
    return members;
  });
}
