// The order of the stages. Within a stream the format fixes it; between streams, see layout.ts.
// Each loop codes `count` records that follow each other. A pair of chunks has those of the second `gap` bytes further.
import { Byte } from './colour';
import { Kind } from './kind';
import { Lane } from './lane';
import { LANE_SIZE, LANES } from './layout';

export const A = changetype<Lane>(LANES);
export const B = changetype<Lane>(LANES + LANE_SIZE);

/** Formats 6 to 10: any layers of one chunk. See Lane.codeChanges for `changes` and `kept`. */
export function codeLayers(records: usize, count: u32, changes: usize, kept: u32): void {
  const point = A.point14;
  const xy = A.stream(Kind.XY);
  const z = A.stream(Kind.Z);
  const rgb = A.stream(Kind.Colour);
  for (let record = records, at = changes; at < changes + count; record += A.recordLength, at++) {
    const hasXY = !ENCODING || xy.isOpen;
    A.begin(record);
    A.codeChanges(at, kept);
    if (rgb.isOpen) A.colour.codeChanges(rgb, record);
    point.codeUserData();
    point.codeReturns();
    point.codeFlags();
    A.colour.codeByte(rgb, Byte.RedLow, record);
    A.colour.codeByte(rgb, Byte.RedHigh, record);
    if (hasXY) A.coordinates.codeXMagnitude(xy);
    point.codeTimeSymbol();
    point.codeIntensityMagnitude();
    A.colour.codeByte(rgb, Byte.GreenLow, record);
    if (hasXY) A.coordinates.codeXRank(xy);
    point.codeTimeMagnitude();
    point.codeIntensityRank();
    A.colour.codeByte(rgb, Byte.BlueLow, record);
    if (hasXY) A.coordinates.codeYMagnitude(xy);
    else if (z.isOpen) A.coordinates.followXY();
    point.codeTimeRank();
    point.codeClass();
    A.colour.codeByte(rgb, Byte.GreenHigh, record);
    if (z.isOpen) A.coordinates.codeZMagnitude(z);
    if (hasXY) A.coordinates.codeYRank(xy);
    A.colour.codeByte(rgb, Byte.BlueHigh, record);
    point.codeAngleAndSource();
    if (z.isOpen) A.coordinates.codeZRank(z);
    if (rgb.isOpen) A.colour.finish(record);
    A.codeSlots(A.slots, record);
    A.end(record, true);
  }
}

/** Formats 6 to 10: at most the coordinates, classes and flags of two chunks. Alone, those are too few streams. */
export function decodePositionPair(records: usize, count: u32, changes: usize, gap: usize): void {
  if (ENCODING) return;
  const xyA = A.stream(Kind.XY);
  const xyB = B.stream(Kind.XY);
  const zA = A.stream(Kind.Z);
  const zB = B.stream(Kind.Z);
  for (let record = records, at = changes; at < changes + count; record += A.recordLength, at++) {
    A.codeChanges(at, 0);
    B.codeChanges(at + gap, 0);
    A.point14.codeReturns();
    B.point14.codeReturns();
    A.coordinates.codeXMagnitude(xyA);
    B.coordinates.codeXMagnitude(xyB);
    A.point14.codeClass();
    A.coordinates.codeXRank(xyA);
    B.coordinates.codeXRank(xyB);
    B.point14.codeClass();
    A.coordinates.codeYMagnitude(xyA);
    B.coordinates.codeYMagnitude(xyB);
    A.point14.codeFlags();
    if (zA.isOpen) A.coordinates.codeZMagnitude(zA);
    if (zB.isOpen) B.coordinates.codeZMagnitude(zB);
    A.coordinates.codeYRank(xyA);
    B.coordinates.codeYRank(xyB);
    B.point14.codeFlags();
    if (zA.isOpen) A.coordinates.codeZRank(zA);
    if (zB.isOpen) B.coordinates.codeZRank(zB);
    A.end(record, true);
    B.end(record + gap, true);
  }
}

/** Formats 0 to 5: one chunk, whose items may each be of version 1. */
export function codeStream(records: usize, count: u32): void {
  const stream = A.stream(Kind.XY);
  for (let record = records, left = count; left > 0; record += A.recordLength, left--) {
    let slot = A.slots;
    A.begin(record);
    if (slot && slot.kind === Kind.Point10V1) slot = A.codeSlot(slot, record);
    else {
      A.point10.codeChanges(stream);
      A.point10.codeReturns(stream);
      A.point10.codeIntensityMagnitude(stream);
      A.point10.codeIntensityRank(stream);
      A.point10.codeLabels(stream);
      A.coordinates.codeXMagnitude(stream);
      A.coordinates.codeXRank(stream);
      A.coordinates.codeYMagnitude(stream);
      A.coordinates.codeYRank(stream);
      A.coordinates.codeZMagnitude(stream);
      A.coordinates.codeZRank(stream);
    }
    if (slot && slot.kind === Kind.GpsTimeV1) slot = A.codeSlot(slot, record);
    if (A.timeAt) {
      const time = ENCODING ? load<i64>(record + A.timeAt) : 0;
      A.times.codeSymbol(stream, 1, time);
      if (A.times.hasStep) {
        A.times.codeMagnitude(stream, time);
        A.times.codeRank(stream);
      }
    }
    if (A.colour.offset) {
      A.colour.codeChanges(stream, record);
      A.colour.codeByte(stream, Byte.RedLow, record);
      A.colour.codeByte(stream, Byte.RedHigh, record);
      A.colour.codeByte(stream, Byte.GreenLow, record);
      A.colour.codeByte(stream, Byte.BlueLow, record);
      A.colour.codeByte(stream, Byte.GreenHigh, record);
      A.colour.codeByte(stream, Byte.BlueHigh, record);
      A.colour.finish(record);
    }
    A.codeSlots(slot, record);
    A.end(record, false);
  }
}

/** Formats 0 to 5: two chunks of item version 2. */
export function decodeStreamPair(records: usize, count: u32, gap: usize): void {
  if (ENCODING) return;
  const a = A.stream(Kind.XY);
  const b = B.stream(Kind.XY);
  for (let record = records, left = count; left > 0; record += A.recordLength, left--) {
    A.point10.codeChanges(a);
    B.point10.codeChanges(b);
    A.point10.codeReturns(a);
    B.point10.codeReturns(b);
    A.point10.codeIntensityMagnitude(a);
    B.point10.codeIntensityMagnitude(b);
    A.point10.codeIntensityRank(a);
    B.point10.codeIntensityRank(b);
    A.point10.codeLabels(a);
    B.point10.codeLabels(b);
    A.coordinates.codeXMagnitude(a);
    B.coordinates.codeXMagnitude(b);
    A.coordinates.codeXRank(a);
    B.coordinates.codeXRank(b);
    A.coordinates.codeYMagnitude(a);
    B.coordinates.codeYMagnitude(b);
    A.coordinates.codeYRank(a);
    B.coordinates.codeYRank(b);
    A.coordinates.codeZMagnitude(a);
    B.coordinates.codeZMagnitude(b);
    A.coordinates.codeZRank(a);
    B.coordinates.codeZRank(b);
    if (A.timeAt) {
      A.times.codeSymbol(a, 1, 0);
      B.times.codeSymbol(b, 1, 0);
      if (A.times.hasStep) A.times.codeMagnitude(a, 0);
      if (B.times.hasStep) B.times.codeMagnitude(b, 0);
      if (A.times.hasStep) A.times.codeRank(a);
      if (B.times.hasStep) B.times.codeRank(b);
    }
    if (A.colour.offset) {
      A.colour.codeChanges(a, 0);
      B.colour.codeChanges(b, 0);
      A.colour.codeByte(a, Byte.RedLow, 0);
      B.colour.codeByte(b, Byte.RedLow, 0);
      A.colour.codeByte(a, Byte.RedHigh, 0);
      B.colour.codeByte(b, Byte.RedHigh, 0);
      A.colour.codeByte(a, Byte.GreenLow, 0);
      B.colour.codeByte(b, Byte.GreenLow, 0);
      A.colour.codeByte(a, Byte.BlueLow, 0);
      B.colour.codeByte(b, Byte.BlueLow, 0);
      A.colour.codeByte(a, Byte.GreenHigh, 0);
      B.colour.codeByte(b, Byte.GreenHigh, 0);
      A.colour.codeByte(a, Byte.BlueHigh, 0);
      B.colour.codeByte(b, Byte.BlueHigh, 0);
      A.colour.finish(0);
      B.colour.finish(0);
    }
    A.codeSlots(A.slots, record);
    B.codeSlots(B.slots, record + gap);
    A.end(record, false);
    B.end(record + gap, false);
  }
}
