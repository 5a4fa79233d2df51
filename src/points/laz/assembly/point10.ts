import { Coordinates, Position } from './coordinates';
import { Place } from './layout';
import { Model } from './model';
import { RANKS, Stream } from './stream';

/** The first 20 bytes of formats 0 to 5. */
@unmanaged
export class Record10 extends Position {
  intensity: u16;
  /** The return number, the number of returns, the scan direction and the edge flag. */
  returns: u8;
  classification: u8;
  scanAngle: u8;
  userData: u8;
  source: u16;
}

export const POINT10_SIZE: u32 = 20;

const SOURCE: u32 = 1;
const USER_DATA: u32 = 2;
const SCAN_ANGLE: u32 = 4;
const CLASSIFICATION: u32 = 8;
const INTENSITY: u32 = 16;
const RETURNS: u32 = 32;

// biome-ignore format: a row for each number of returns, a column for each return number
const RETURN_KINDS = memory.data<u8>([
  15, 14, 13, 12, 11, 10,  9,  8,
  14,  0,  1,  3,  6, 10, 10,  9,
  13,  1,  2,  4,  7, 11, 11, 10,
  12,  3,  4,  5,  8, 12, 12, 11,
  11,  6,  7,  8,  9, 13, 13, 12,
  10, 10, 11, 12, 13, 14, 14, 13,
   9, 10, 11, 12, 13, 14, 15, 14,
   8,  9, 10, 11, 12, 13, 14, 15,
]);

function returnKind(returns: u32): u32 {
  return load<u8>(RETURN_KINDS + (returns & 63));
}

enum Models {
  Changes = 0,
  Returns = Changes + 1,
  Intensity = Returns + 256,
  Classes = Intensity + RANKS + 4,
  ScanAngles = Classes + 256,
  UserData = ScanAngles + 2,
  Source = UserData + 256,
  Count = Source + RANKS + 1,
}

/** Item POINT10, version 2, without its coordinates. It starts with the latest record. */
@unmanaged
export class Point10 extends Record10 {
  /** The rest of the two blocks that a record is copied in. Its alignment adds four bytes. */
  protected padding: u64;
  private models: Model;
  /** The latest intensity of each kind of return. */
  private intensities: usize;
  // Of the point in hand.
  private changes: u32;
  private kind: u32;

  start(): void {
    this.models = Model.row(Models.Count);
    this.intensities = heap.alloc(32);
    memory.fill(this.intensities, 0, 32);
    this.coordinates.start(0);
  }

  @inline codeChanges(stream: Stream): void {
    this.changes = stream.symbol(this.models.at(Models.Changes), 64, ENCODING ? this.changesTo(this.next) : 0);
  }

  @inline codeReturns(stream: Stream): void {
    let returns: u32 = this.returns;
    if (this.changes & RETURNS) {
      returns = stream.symbol(this.models.at(Models.Returns).at(returns), 256, this.next.returns);
      this.returns = u8(returns);
    }
    const count = (returns >> 3) & 7;
    const kind = returnKind(returns);
    this.kind = kind;
    this.coordinates.expect(kind, abs<i32>(count - (returns & 7)), u32(count === 1));
  }

  @inline codeIntensityMagnitude(stream: Stream): void {
    if (!(this.changes & INTENSITY)) return;
    const error = ENCODING ? this.next.intensity - load<u16>(this.intensityOf(this.kind)) : 0;
    stream.codeMagnitude(this.models.at(Models.Intensity), min(this.kind, 3), 16, error);
  }

  @inline codeIntensityRank(stream: Stream): void {
    const error = this.changes & INTENSITY ? stream.codeRank(this.models.at(Models.Intensity)) : 0;
    const known = this.intensityOf(this.kind);
    const intensity = u16(load<u16>(known) + error);
    store<u16>(known, intensity);
    this.intensity = intensity;
  }

  /** The class, the scan angle, the user data and the source, which seldom change. */
  @inline codeLabels(stream: Stream): void {
    const changes = this.changes;
    if (!(changes & (CLASSIFICATION | SCAN_ANGLE | USER_DATA | SOURCE))) return;
    if (changes & CLASSIFICATION) {
      const model = this.models.at(Models.Classes).at(this.classification);
      this.classification = u8(stream.symbol(model, 256, this.next.classification));
    }
    if (changes & SCAN_ANGLE) {
      const model = this.models.at(Models.ScanAngles).at((this.returns >> 6) & 1);
      this.scanAngle += u8(stream.anySymbol(model, 256, u8(this.next.scanAngle - this.scanAngle)));
    }
    if (changes & USER_DATA) {
      this.userData = u8(stream.symbol(this.models.at(Models.UserData).at(this.userData), 256, this.next.userData));
    }
    if (changes & SOURCE) {
      this.source = u16(stream.integer(this.models.at(Models.Source), 0, 16, this.source, this.next.source));
    }
  }

  @inline private changesTo(next: Record10): u32 {
    return (
      (u32(next.source !== this.source) * SOURCE) |
      (u32(next.userData !== this.userData) * USER_DATA) |
      (u32(next.scanAngle !== this.scanAngle) * SCAN_ANGLE) |
      (u32(next.classification !== this.classification) * CLASSIFICATION) |
      (u32(next.intensity !== load<u16>(this.intensityOf(returnKind(next.returns)))) * INTENSITY) |
      (u32(next.returns !== this.returns) * RETURNS)
    );
  }

  @inline private intensityOf(kind: u32): usize {
    return this.intensities + (kind << 1);
  }

  @inline private get next(): Record10 {
    return this.sibling<Record10>(Place.Next);
  }

  @inline private get coordinates(): Coordinates {
    return this.sibling<Coordinates>(Place.Coordinates);
  }
}
