// The items of LASzip 1, from 2011. They are only ever decoded.
import { Field } from './field';
import { Model, WIDE_MODEL } from './model';
import { Record10 } from './point10';
import { RANKS, Stream } from './stream';

class LastThree {
  private first: i32;
  private second: i32;
  private third: i32;

  get median(): i32 {
    return max(min(this.first, this.second), min(max(this.first, this.second), this.third));
  }

  add(value: i32): i32 {
    this.first = this.second;
    this.second = this.third;
    this.third = value;
    return value;
  }
}

export class Point10V1 extends Field {
  private x: Model = Model.row(RANKS + 1);
  private y: Model = Model.row(RANKS + 20);
  private z: Model = Model.row(RANKS + 20);
  private xSteps: LastThree = new LastThree();
  private ySteps: LastThree = new LastThree();
  private changes: Model = Model.row(1);
  private intensities: Model = Model.row(RANKS + 1);
  private returns: Model = Model.row(256);
  private classes: Model = Model.row(256);
  private scanAngles: Model = Model.row(RANKS + 2);
  private userData: Model = Model.row(256);
  private sources: Model = Model.row(RANKS + 1);

  code(stream: Stream, lastAt: usize, _next: usize): void {
    const last = changetype<Record10>(lastAt);
    last.x += this.xSteps.add(stream.integer(this.x, 0, 32, this.xSteps.median, 0));
    const xMagnitude = stream.magnitude;
    last.y += this.ySteps.add(stream.integer(this.y, min(xMagnitude, 19), 32, this.ySteps.median, 0));
    const magnitude = (xMagnitude + stream.magnitude) >> 1;
    last.z = stream.integer(this.z, min(magnitude, 19), 32, last.z, 0);

    const changes = stream.anySymbol(this.changes, 64, 0);
    if (changes & 32) last.intensity = u16(stream.integer(this.intensities, 0, 16, last.intensity, 0));
    if (changes & 16) last.returns = u8(stream.anySymbol(this.returns.at(last.returns), 256, 0));
    if (changes & 8) last.classification = u8(stream.anySymbol(this.classes.at(last.classification), 256, 0));
    if (changes & 4) last.scanAngle = u8(stream.integer(this.scanAngles, u32(magnitude < 3), 8, last.scanAngle, 0));
    if (changes & 2) last.userData = u8(stream.anySymbol(this.userData.at(last.userData), 256, 0));
    if (changes & 1) last.source = u16(stream.integer(this.sources, 0, 16, last.source, 0));
  }
}

// Lower symbols say that the step is about that many usual steps; the one after FULL_TIME says there is no change.
const MAX_STEPS: u32 = 509;
const FULL_TIME: u32 = 510;

export class GpsTimeV1 extends Field {
  private openings: Model = Model.row(1);
  private continuations: Model = Model.row(WIDE_MODEL);
  private steps: Model = Model.row(RANKS + 6);
  private usualStep: i32;
  private oddSteps: u32;

  code(stream: Stream, last: usize, _next: usize): void {
    const isOpening = this.usualStep === 0;
    const symbol = stream.anySymbol(isOpening ? this.openings : this.continuations, isOpening ? 3 : 512, 0);
    if (symbol === (isOpening ? 2 : FULL_TIME)) {
      store<u64>(last, stream.bits64(0));
    } else if (isOpening) {
      if (symbol === 1) this.usualStep = stream.integer(this.steps, 0, 32, 0, 0);
      store<i64>(last, load<i64>(last) + this.usualStep);
    } else if (symbol <= MAX_STEPS) {
      store<i64>(last, load<i64>(last) + this.decodeStep(stream, symbol));
    }
  }

  private decodeStep(stream: Stream, steps: u32): i32 {
    const context = steps < 2 ? 2 - steps : 3 + u32(steps >= 10) + u32(steps >= 50);
    const step = stream.integer(this.steps, context, 32, steps ? steps * this.usualStep : this.usualStep / 4, 0);
    if (steps === 0 || steps === MAX_STEPS) this.oddSteps++;
    if (steps === 1 || this.oddSteps > 3) {
      this.usualStep = step;
      this.oddSteps = 0;
    }
    return step;
  }
}

export class ColourV1 extends Field {
  private changes: Model = Model.row(1);
  private bytes: Model = Model.row(RANKS + 6);

  code(stream: Stream, last: usize, _next: usize): void {
    const changes = stream.anySymbol(this.changes, 64, 0);
    for (let at: u32 = 0; at < 6; at++) {
      if (changes & (1 << at)) store<u8>(last + at, stream.integer(this.bytes, at, 8, load<u8>(last + at), 0));
    }
  }
}

export class ExtraBytesV1 extends Field {
  private size: u32;
  private bytes: Model;

  constructor(size: u32) {
    super();
    this.size = size;
    this.bytes = Model.row(RANKS + size);
  }

  code(stream: Stream, last: usize, _next: usize): void {
    for (let at: u32 = 0; at < this.size; at++)
      store<u8>(last + at, stream.integer(this.bytes, at, 8, load<u8>(last + at), 0));
  }
}
