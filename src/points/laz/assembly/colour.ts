import { InLane } from './layout';
import { Model } from './model';
import { Stream } from './stream';

/** The bytes of a colour. */
export enum Byte {
  RedLow = 0,
  RedHigh = 1,
  GreenLow = 2,
  GreenHigh = 3,
  BlueLow = 4,
  BlueHigh = 5,
}

/** Set unless red, green and blue are equal. The bits below it say which of the six bytes changed. */
const COLOURED: u32 = 64;
const RED: u32 = 3;

/** One for each byte, and then one for the changes. */
export const COLOUR_MODELS: u32 = 7;

/** Red, green and blue from item version 2 on. Green is expected to change as red did, and blue as both did. */
@unmanaged
export class Colour extends InLane {
  /** By how much each byte of red and green changed in the point in hand: four integers. */
  protected steps: v128;
  models: Model;
  /** The address of the latest colour. */
  last: usize;
  /** Where the colour is in a record; 0 if it is not coded. */
  offset: usize;
  private changes: u32;

  @inline codeChanges(stream: Stream, record: usize): void {
    const next = record + this.offset;
    const isColoured = ENCODING && load<u32>(next) !== load<u32>(next, 2);
    const actual = ENCODING ? changedBytes(this.last, next) | (u32(isColoured) * COLOURED) : 0;
    const changes = stream.symbol(this.models.at(COLOUR_MODELS - 1), 128, actual);
    this.changes = select(changes, changes & RED, changes & COLOURED);
    this.steps = i32x4.splat(0);
  }

  /** The bytes of a stream are in the order red low and high, green and blue low, green and blue high. */
  @inline codeByte(stream: Stream, byte: Byte, record: usize): void {
    if (!(this.changes & (1 << byte))) return;
    const steps = changetype<usize>(this) + 4 * (byte & 1);
    const before: i32 = load<u8>(this.last + byte);
    const expected = byte < Byte.BlueLow ? load<i32>(steps) : (load<i32>(steps) + load<i32>(steps, 8)) / 2;
    const predicted = byte < Byte.GreenLow ? before : min(max(before + expected, 0), 255);
    const after = stream.byte(this.models.at(byte), predicted, ENCODING ? load<u8>(record + this.offset + byte) : 0);
    if (byte < Byte.BlueLow) store<i32>(changetype<usize>(this) + 4 * byte, after - before);
    if (!ENCODING) store<u8>(this.last + byte, after);
  }

  @inline finish(record: usize): void {
    const last = this.last;
    if (ENCODING) {
      store<u32>(last, load<u32>(record + this.offset));
      store<u16>(last, load<u16>(record + this.offset, 4), 4);
    } else if (!(this.changes & COLOURED)) store<u32>(last, u32(load<u16>(last)) * 0x10001, 2);
  }
}

/** A bit for each of the six bytes that differs. */
function changedBytes(last: usize, next: usize): u32 {
  const before = v128.load16_lane(last + 4, v128.load32_zero(last), 2);
  return i8x16.bitmask(i8x16.ne(before, v128.load64_zero(next))) & 63;
}
