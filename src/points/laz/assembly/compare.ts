// What the encoder has to know of some records before it starts: which layers they need.
import { BLOCK } from './layout';
import { CHANNELS, Record14 } from './point14';

/**
 * Compares `count` records at `before` with as many at `after`, whose X, Y and Z are expected to be more by `x`, `y`
 * and `z`. Returns the address of a record in which those bits are set that differ anywhere.
 */
export function findDifferences(before: usize, after: usize, count: u32, length: u32, x: i32, y: i32, z: i32): usize {
  const found = heap.alloc(length + BLOCK);
  for (let offset: usize = 0; offset < length; offset += BLOCK) {
    const shift = offset ? i32x4.splat(0) : i32x4(x, y, z, 0);
    let bits = i32x4.splat(0);
    for (let at = offset, end = offset + count * length; at < end; at += length) {
      bits = v128.or(bits, v128.xor(i32x4.add(v128.load(before + at), shift), v128.load(after + at)));
    }
    v128.store(found + offset, bits);
  }
  return found;
}

/** The bits in which the changes of `count` records of formats 6 to 10 are not those that were decoded. */
export function findMovedChanges(records: usize, count: u32, length: u32, changes: usize): u32 {
  const lasts = new StaticArray<usize>(CHANNELS);
  let moved: u32 = 0;
  for (let at: u32 = 0, record = records; at < count; at++, record += length) {
    const next = changetype<Record14>(record);
    const last = changetype<Record14>(lasts[next.channel] ? lasts[next.channel] : record - length);
    if (at > 0) moved |= last.changesTo(next) ^ load<u8>(changes + at);
    lasts[next.channel] = record;
  }
  return moved;
}
