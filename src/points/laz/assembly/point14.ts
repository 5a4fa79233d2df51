import { Coordinates, Position } from './coordinates';
import { GpsTime } from './gps-time';
import { Change, Kind } from './kind';
import { Place } from './layout';
import { Model } from './model';
import { RANKS } from './stream';

export const POINT14_SIZE: u32 = 30;
export const CHANNELS = 4;
const CHANNEL_BITS: u8 = 0x30;
const TIME_AT: usize = 22;

/** The first 30 bytes of formats 6 to 10. */
@unmanaged
export class Record14 extends Position {
  intensity: u16;
  /** The return number, then the number of returns. */
  returns: u8;
  /** Four class flags, the scanner channel, the scan direction and the edge flag. */
  flags: u8;
  classification: u8;
  userData: u8;
  scanAngle: u16;
  source: u16;

  @inline get channel(): u32 {
    return (this.flags >> 4) & 3;
  }

  /** It is not aligned, and so cannot be a field. */
  @inline get time(): i64 {
    return load<i64>(changetype<usize>(this), TIME_AT);
  }

  @inline set time(time: i64) {
    store<i64>(changetype<usize>(this), time, TIME_AT);
  }

  /** How the next record of this one's channel differs from it. */
  @inline changesTo(next: Record14): u32 {
    // Two bits for each move of the return number from 0 to 15: none, up, thirteen jumps, and down.
    const move = (u32(0xbffffff4) >> (u32(next.returns - this.returns) << 1)) & 3;
    return (
      move |
      (u32((next.returns ^ this.returns) > 15) * Change.ReturnCount) |
      (u32(next.scanAngle !== this.scanAngle) * Change.ScanAngle) |
      (u32(next.time !== this.time) * Change.Time) |
      (u32(next.source !== this.source) * Change.Source)
    );
  }
}

// biome-ignore format: a row for each number of returns, a column for each return number
const RETURN_KINDS = memory.data<u8>([
  0, 1, 2, 3, 4, 5, 3, 4, 4, 5, 5, 5, 5, 5, 5, 5,
  1, 0, 1, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3,
  2, 1, 2, 4, 4, 4, 4, 4, 4, 4, 4, 3, 3, 3, 3, 3,
  3, 3, 4, 5, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4,
  4, 3, 4, 4, 5, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4,
  5, 3, 4, 4, 4, 5, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4,
  3, 3, 4, 4, 4, 4, 5, 4, 4, 4, 4, 4, 4, 4, 4, 4,
  4, 3, 4, 4, 4, 4, 4, 5, 4, 4, 4, 4, 4, 4, 4, 4,
  4, 3, 4, 4, 4, 4, 4, 4, 5, 4, 4, 4, 4, 4, 4, 4,
  5, 3, 4, 4, 4, 4, 4, 4, 4, 5, 4, 4, 4, 4, 4, 4,
  5, 3, 4, 4, 4, 4, 4, 4, 4, 4, 5, 4, 4, 4, 4, 4,
  5, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 4, 4, 4,
  5, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 4, 4,
  5, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 4,
  5, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5,
  5, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5,
]);

/** What follows from a byte of returns. */
@unmanaged
class Returns {
  kind: u8;
  /** 1 for a pulse's first return, 2 for its last, ONLY for both and 0 for neither. */
  place: u8;
  level: u8;
  isSingle: u8;

  @inline static of(returns: u32): Returns {
    return changetype<Returns>(RETURNS + (returns << 2));
  }
}

const ONLY: u32 = 3;
const RETURNS = memory.data(256 * offsetof<Returns>());
for (let byte = 0; byte < 256; byte++) {
  const number = byte & 15;
  const count = byte >> 4;
  const returns = Returns.of(byte);
  returns.kind = load<u8>(RETURN_KINDS + byte);
  returns.place = u8(number === 1) | (u8(number >= count) << 1);
  returns.level = u8(min(abs(count - number), 7));
  returns.isSingle = u8(count === 1);
}

enum Models {
  Changes = 0,
  ChannelSkips = Changes + 8,
  ReturnCounts = ChannelSkips + 1,
  ReturnNumbers = ReturnCounts + 16,
  ReturnJumps = ReturnNumbers + 16,
  Classes = ReturnJumps + 1,
  Flags = Classes + 64,
  Intensity = Flags + 64,
  ScanAngle = Intensity + RANKS + 4,
  UserData = ScanAngle + RANKS + 2,
  Source = UserData + 64,
  Count = Source + RANKS + 1,
}

/**
 * Item POINT14 in one scanner channel, without its coordinates. It starts with the channel's latest record, in which a
 * layer that is not decoded keeps the value of the chunk's first. Each stage does nothing unless its layer is open.
 */
@unmanaged
export class Point14 extends Record14 {
  /** The rest of the time, and of the two blocks that a record is copied in. */
  protected padding: u64;
  private models: Model;
  /** The latest intensity in each situation. */
  private intensities: usize;
  // Of the point in hand.
  changes: u32;
  /** Twice its place in its pulse, plus 1 if its time is new. */
  private situation: u32;

  /** Starts a channel from the latest record, which may be another channel's. */
  start(channel: u32): void {
    this.flags = (this.flags & ~CHANNEL_BITS) | u8(channel << 4);
    this.models = Model.row(Models.Count);
    this.intensities = heap.alloc(16);
    v128.store(this.intensities, i16x8.splat(this.intensity));
    this.situation = u32(Returns.of(this.returns).place) << 1;
    this.coordinates.start(this.z);
    this.times.start(this.time);
  }

  @inline codeChanges(actual: u32): u32 {
    const stream = this.stream(Kind.XY);
    if (ENCODING && !stream.isOpen) return actual;
    return stream.symbol(this.models.at(Models.Changes).at(this.situation), 128, actual);
  }

  /** Returns the channel that the point in hand is in, which is not this one. */
  codeChannel(): u32 {
    const skipped = (this.next.channel - this.channel - 1) % CHANNELS;
    return (this.channel + 1 + this.codeRare(Models.ChannelSkips, CHANNELS - 1, skipped)) % CHANNELS;
  }

  @inline codeReturns(): void {
    const stream = this.stream(Kind.XY);
    const changes = this.changes;
    let byte: u32 = this.next.returns;
    if (!ENCODING || stream.isOpen) {
      let count = u32(this.returns) >> 4;
      let number = u32(this.returns) & 15;
      if (changes & Change.ReturnCount) {
        count = stream.symbol(this.models.at(Models.ReturnCounts).at(count), 16, byte >> 4);
      }
      if ((changes & Change.ReturnJump) !== Change.ReturnJump) number += (changes & 1) - ((changes >> 1) & 1);
      else if (changes & Change.Time)
        number = stream.symbol(this.models.at(Models.ReturnNumbers).at(number), 16, byte & 15);
      else number += 2 + this.codeRare(Models.ReturnJumps, 13, (byte - number - 2) & 15);
      byte = (count << 4) | (number & 15);
      if (!ENCODING) this.returns = u8(byte);
    }
    const returns = Returns.of(byte);
    const isNewTime = (changes / Change.Time) & 1;
    this.situation = 2 * u32(returns.place) + isNewTime;
    this.coordinates.expect(2 * u32(returns.kind) + isNewTime, returns.level, returns.isSingle);
  }

  @inline codeClass(): void {
    const stream = this.stream(Kind.Classification);
    if (!stream.isOpen) return;
    const context = (u32(this.classification & 31) << 1) | u32(this.situation >= 2 * ONLY);
    const classification = stream.symbol(this.models.at(Models.Classes).at(context), 256, this.next.classification);
    if (!ENCODING) this.classification = u8(classification);
  }

  @inline codeFlags(): void {
    const stream = this.stream(Kind.Flags);
    if (!stream.isOpen) return;
    const last = withoutChannel(this.flags);
    const model = this.models.at(Models.Flags).at(last);
    if (ENCODING) stream.symbol(model, 64, withoutChannel(this.next.flags));
    else if (!stream.takeIf(model, 64, last)) {
      const flags = stream.anySymbol(model, 64, 0);
      this.flags = u8((flags & 15) | (this.flags & CHANNEL_BITS) | ((flags >> 4) << 6));
    }
  }

  @inline codeUserData(): void {
    const stream = this.stream(Kind.UserData);
    if (!stream.isOpen) return;
    const userData = stream.symbol(this.models.at(Models.UserData).at(this.userData >> 2), 256, this.next.userData);
    if (!ENCODING) this.userData = u8(userData);
  }

  @inline codeIntensityMagnitude(): void {
    const stream = this.stream(Kind.Intensity);
    if (!stream.isOpen) return;
    const error = ENCODING ? this.next.intensity - load<u16>(this.intensities + (this.situation << 1)) : 0;
    stream.codeMagnitude(this.models.at(Models.Intensity), this.situation >> 1, 16, error);
  }

  @inline codeIntensityRank(): void {
    const stream = this.stream(Kind.Intensity);
    if (!stream.isOpen) return;
    const error = stream.codeRank(this.models.at(Models.Intensity));
    const known = this.intensities + (this.situation << 1);
    const intensity = u16(load<u16>(known) + error);
    store<u16>(known, intensity);
    if (!ENCODING) this.intensity = intensity;
  }

  @inline codeTimeSymbol(): void {
    const stream = this.stream(Kind.Time);
    if (stream.isOpen && this.changes & Change.Time) this.times.codeSymbol(stream, 0, this.next.time);
  }

  @inline codeTimeMagnitude(): void {
    if (this.times.hasStep) this.times.codeMagnitude(this.stream(Kind.Time), this.next.time);
  }

  @inline codeTimeRank(): void {
    if (this.times.hasStep) this.times.codeRank(this.stream(Kind.Time));
    if (!ENCODING) this.time = this.times.time;
  }

  /** The scan angle and the source, which seldom change. */
  @inline codeAngleAndSource(): void {
    if (!(this.changes & (Change.ScanAngle | Change.Source))) return;
    const angles = this.stream(Kind.ScanAngle);
    if (angles.isOpen && this.changes & Change.ScanAngle) {
      const models = this.models.at(Models.ScanAngle);
      this.scanAngle = u16(angles.integer(models, this.situation & 1, 16, this.scanAngle, this.next.scanAngle));
    }
    const sources = this.stream(Kind.Source);
    if (sources.isOpen && this.changes & Change.Source) {
      this.source = u16(sources.integer(this.models.at(Models.Source), 0, 16, this.source, this.next.source));
    }
  }

  private codeRare(model: Models, symbols: u32, actual: u32): u32 {
    const stream = this.stream(Kind.XY);
    return stream.isOpen ? stream.anySymbol(this.models.at(model), symbols, actual) : actual;
  }

  @inline get next(): Record14 {
    return this.sibling<Record14>(Place.Next);
  }

  @inline private get coordinates(): Coordinates {
    return this.sibling<Coordinates>(Place.Coordinates);
  }

  @inline private get times(): GpsTime {
    return this.sibling<GpsTime>(Place.Time);
  }
}

function withoutChannel(flags: u32): u32 {
  return (flags & 15) | ((flags >> 6) << 4);
}
