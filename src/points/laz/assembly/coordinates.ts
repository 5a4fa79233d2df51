import { InLane, Place } from './layout';
import { Model } from './model';
import { magnitudeOf, RANKS, Stream } from './stream';

/** The start of every LAS record. */
@unmanaged
export class Position extends InLane {
  x: i32;
  y: i32;
  z: i32;
}

const STEP_KINDS: u32 = 16;
const LEVELS: u32 = 8;
/** Each kind of step has a median for x and one for y, this far apart. */
const MEDIAN_SIZE: u32 = 32;
const MEDIANS_SIZE: u32 = 2 * STEP_KINDS * MEDIAN_SIZE;

enum Models {
  X = 0,
  Y = X + RANKS + 2,
  Z = Y + RANKS + 22,
  Count = Z + RANKS + 20,
}

/** x, y and z from item version 2 on: x and y step as points of their kind did, and z stays at its level's height. */
@unmanaged
export class Coordinates extends InLane {
  private models: Model;
  /** The medians, and after them the height of each level. */
  private history: usize;
  // Of the point in hand.
  private xSteps: Median;
  private height: usize;
  private isSingle: u32;
  private xMagnitude: u32;
  private zContext: u32;

  start(height: i32): void {
    this.models = Model.row(Models.Count);
    this.history = heap.alloc(MEDIANS_SIZE + (LEVELS << 2));
    memory.fill(this.history, 0, MEDIANS_SIZE);
    for (let level: u32 = 0; level < LEVELS; level++) store<i32>(this.history + (level << 2), height, MEDIANS_SIZE);
  }

  /** Takes what a point's returns say of it. */
  @inline expect(kind: u32, level: u32, isSingle: u32): void {
    this.xSteps = changetype<Median>(this.history + 2 * kind * MEDIAN_SIZE);
    this.height = this.history + (level << 2);
    this.isSingle = isSingle;
  }

  @inline codeXMagnitude(stream: Stream): void {
    const error = ENCODING ? this.next.x - this.last.x - this.xSteps.middle : 0;
    this.xMagnitude = stream.codeMagnitude(this.models.at(Models.X), this.isSingle, 32, error);
  }

  @inline codeXRank(stream: Stream): void {
    const step = stream.codeRank(this.models.at(Models.X)) + this.xSteps.middle;
    if (!ENCODING) this.last.x += step;
    this.xSteps.add(step);
  }

  @inline codeYMagnitude(stream: Stream): void {
    const error = ENCODING ? this.next.y - this.last.y - this.ySteps.middle : 0;
    const context = this.isSingle + evenUpTo(this.xMagnitude, 20);
    this.findZContext(stream.codeMagnitude(this.models.at(Models.Y), context, 32, error));
  }

  @inline codeYRank(stream: Stream): void {
    const step = stream.codeRank(this.models.at(Models.Y)) + this.ySteps.middle;
    if (!ENCODING) this.last.y += step;
    this.ySteps.add(step);
  }

  /** For the encoder, in place of those four stages: all that z needs of an x and a y that are coded already. */
  followXY(): void {
    const xStep = this.next.x - this.last.x;
    const yStep = this.next.y - this.last.y;
    this.xMagnitude = magnitudeOf(xStep - this.xSteps.middle);
    this.findZContext(magnitudeOf(yStep - this.ySteps.middle));
    this.xSteps.add(xStep);
    this.ySteps.add(yStep);
  }

  @inline codeZMagnitude(stream: Stream): void {
    const error = ENCODING ? this.next.z - load<i32>(this.height, MEDIANS_SIZE) : 0;
    stream.codeMagnitude(this.models.at(Models.Z), this.zContext, 32, error);
  }

  @inline codeZRank(stream: Stream): void {
    const z = stream.codeRank(this.models.at(Models.Z)) + load<i32>(this.height, MEDIANS_SIZE);
    store<i32>(this.height, z, MEDIANS_SIZE);
    if (!ENCODING) this.last.z = z;
  }

  @inline private findZContext(yMagnitude: u32): void {
    this.zContext = this.isSingle + evenUpTo((this.xMagnitude + yMagnitude) >> 1, 18);
  }

  @inline private get ySteps(): Median {
    return changetype<Median>(changetype<usize>(this.xSteps) + MEDIAN_SIZE);
  }

  @inline private get last(): Position {
    return this.sibling<Position>(Place.Point);
  }

  @inline private get next(): Position {
    return this.sibling<Position>(Place.Next);
  }
}

function evenUpTo(value: u32, most: u32): u32 {
  return min(value & ~1, most);
}

/** LAZ's running median: five sorted values, of which each new one pushes out the highest or the lowest. */
@unmanaged
class Median {
  lowest: i32;
  low: i32;
  middle: i32;
  high: i32;
  highest: i32;
  /** Where the four values start that the next one keeps: 0 or 4. */
  keptAt: u32;

  /** Inserts by minima and maxima, since a branch on where a step falls would be mispredicted half the time. */
  @inline add(value: i32): void {
    const keptAt = this.keptAt;
    const middle = this.middle;
    const kept = v128.load(changetype<usize>(this) + keptAt);
    const values = i32x4.splat(value);
    const above = v128.shuffle<i32>(kept, values, 1, 2, 3, 4);
    this.lowest = min(load<i32>(changetype<usize>(this) + keptAt), value);
    v128.store(changetype<usize>(this), i32x4.max_s(kept, i32x4.min_s(above, values)), 4);
    this.keptAt = select<u32>(keptAt ^ 4, u32(value > middle) << 2, value === middle);
  }
}
