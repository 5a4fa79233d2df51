import { InLane } from './layout';
import { Model, WIDE_MODEL } from './model';
import { RANKS, Stream } from './stream';

// Symbols 0 to 500 say that the step is about that many usual steps, and the next ten -1 to -10 of them.
const MAX_STEPS = 500;
const MIN_STEPS = -10;
const STEP_SYMBOLS: u32 = MAX_STEPS - MIN_STEPS + 1;
const SEQUENCES: u32 = 4;

/** Those of a step's integer. */
enum Context {
  First = 0,
  Usual = 1,
  Few = 2,
  Many = 3,
  Most = 4,
  Back = 5,
  MostBack = 6,
  Short = 7,
  Restart = 8,
}

/** A bit for each context of steps that are nothing like the usual one. */
const ODD_CONTEXTS: u32 = (1 << Context.Most) | (1 << Context.MostBack) | (1 << Context.Short);

/** The context for each symbol of a step. */
const CONTEXTS = memory.data(STEP_SYMBOLS);
for (let steps = MIN_STEPS; steps <= MAX_STEPS; steps++) store<u8>(CONTEXTS + symbolOfSteps(steps), contextOf(steps));

enum Models {
  Steps = 0,
  /** For a sequence that has no usual step yet, and for one that has. */
  Openings = Steps + RANKS + 9,
  Continuations = Openings + 1,
  Count = Continuations + WIDE_MODEL,
}

/** A run of times that are close together, such as one flight line's. Times are the bits of doubles, as integers. */
@unmanaged
class Sequence {
  time: i64;
  usualStep: i32;
  /** Odd steps in a row. The fourth becomes the usual one. */
  oddSteps: u32;

  @inline reaches(time: i64): bool {
    return time - this.time === i64(i32(time - this.time));
  }

  @inline symbolFor(time: i64): u32 {
    const ratio = f32(i32(time - this.time)) / f32(this.usualStep);
    return symbolOfSteps(min(max(i32(ratio + copysign<f32>(0.5, ratio)), MIN_STEPS), MAX_STEPS));
  }
}

/**
 * GPS time from item version 2 on. A symbol says one of: a step in the current sequence; no change (formats 1 to 5
 * only, for which `repeats` is 1); a new sequence; or a move to one of the three others, after which another follows.
 */
@unmanaged
export class GpsTime extends InLane {
  private models: Model;
  private sequences: usize;
  private current: Sequence;
  private newest: Sequence;
  /** Of the step that is still to be coded; 0 if there is none. */
  private context: u32;
  private expected: i32;

  start(first: i64): void {
    this.models = Model.row(Models.Count);
    this.sequences = heap.alloc(SEQUENCES * offsetof<Sequence>());
    memory.fill(this.sequences, 0, SEQUENCES * offsetof<Sequence>());
    this.current = this.newest = changetype<Sequence>(this.sequences);
    this.current.time = first;
    this.context = 0;
  }

  @inline get time(): i64 {
    return this.current.time;
  }

  @inline get hasStep(): bool {
    return this.context !== 0;
  }

  /** The first stage. The other two follow if `hasStep`. */
  @inline codeSymbol(stream: Stream, repeats: u32, time: i64): void {
    const sequence = this.current;
    if (!sequence.usualStep || (ENCODING && !sequence.reaches(time))) {
      this.codeUnusual(stream, repeats, time, this.nextSymbol(stream, repeats, time));
      return;
    }
    const actual = ENCODING ? (repeats && time === sequence.time ? STEP_SYMBOLS : sequence.symbolFor(time)) : 0;
    const symbol = stream.symbol(this.models.at(Models.Continuations), STEP_SYMBOLS + repeats + SEQUENCES, actual);
    if (symbol < STEP_SYMBOLS) this.expectSteps(symbol);
    else if (symbol >= STEP_SYMBOLS + repeats) this.codeUnusual(stream, repeats, time, symbol);
  }

  @inline codeMagnitude(stream: Stream, time: i64): void {
    const error = ENCODING ? i32(time - this.time) - this.expected : 0;
    stream.codeMagnitude(this.models.at(Models.Steps), this.context, 32, error);
  }

  @inline codeRank(stream: Stream): void {
    const step = stream.codeRank(this.models.at(Models.Steps)) + this.expected;
    const sequence = this.current;
    const context = this.context;
    const oddSteps = select<u32>(0, sequence.oddSteps + ((ODD_CONTEXTS >> context) & 1), context === Context.Usual);
    this.context = 0;
    sequence.time += step;
    sequence.oddSteps = oddSteps;
    if (oddSteps > 3) {
      sequence.usualStep = step;
      sequence.oddSteps = 0;
    }
  }

  @inline private expectSteps(symbol: u32): void {
    this.context = load<u8>(CONTEXTS + symbol);
    this.expected = select(symbol, MAX_STEPS - symbol, symbol <= u32(MAX_STEPS)) * this.current.usualStep;
  }

  /** Acts on any symbol, and on those that it calls for. */
  private codeUnusual(stream: Stream, repeats: u32, time: i64, first: u32): void {
    let symbol = first;
    // Writers move at most once; damaged data must not do so for ever.
    for (let moves: u32 = 0; symbol > this.restart(repeats); moves++) {
      if (moves === SEQUENCES) return;
      this.current = this.after(this.current, symbol - this.restart(repeats));
      symbol = this.nextSymbol(stream, repeats, time);
    }
    const sequence = this.current;
    if (symbol === this.restart(repeats)) this.startSequence(stream, time);
    else if (sequence.usualStep) {
      if (symbol < STEP_SYMBOLS) this.expectSteps(symbol);
    } else if (symbol === repeats) {
      sequence.usualStep = stream.integer(this.models, Context.First, 32, 0, i32(time - sequence.time));
      sequence.time += sequence.usualStep;
      sequence.oddSteps = 0;
    }
  }

  /** The symbol for a new sequence. Those above it are moves. */
  private restart(repeats: u32): u32 {
    return (this.current.usualStep ? STEP_SYMBOLS : 1) + repeats;
  }

  private nextSymbol(stream: Stream, repeats: u32, time: i64): u32 {
    const model = this.models.at(this.current.usualStep ? Models.Continuations : Models.Openings);
    return stream.anySymbol(model, this.restart(repeats) + SEQUENCES, ENCODING ? this.symbolFor(repeats, time) : 0);
  }

  private symbolFor(repeats: u32, time: i64): u32 {
    const sequence = this.current;
    if (repeats && time === sequence.time) return sequence.usualStep ? STEP_SYMBOLS : 0;
    if (sequence.reaches(time)) return sequence.usualStep ? sequence.symbolFor(time) : repeats;
    for (let ahead: u32 = 1; ahead < SEQUENCES; ahead++) {
      if (this.after(sequence, ahead).reaches(time)) return this.restart(repeats) + ahead;
    }
    return this.restart(repeats);
  }

  private startSequence(stream: Stream, time: i64): void {
    const high = stream.integer(this.models, Context.Restart, 32, i32(this.time >> 32), i32(time >> 32));
    this.current = this.newest = this.after(this.newest, 1);
    this.current.time = (i64(high) << 32) | i64(stream.manyBits(32, u32(time)));
    this.current.usualStep = 0;
  }

  private after(sequence: Sequence, ahead: u32): Sequence {
    const offset = changetype<usize>(sequence) - this.sequences + ahead * offsetof<Sequence>();
    return changetype<Sequence>(this.sequences + (offset % (SEQUENCES * offsetof<Sequence>())));
  }
}

function symbolOfSteps(steps: i32): u32 {
  return select(steps, MAX_STEPS - steps, steps >= 0);
}

function contextOf(steps: i32): Context {
  if (steps === 0) return Context.Short;
  if (steps < 0) return steps === MIN_STEPS ? Context.MostBack : Context.Back;
  if (steps === MAX_STEPS) return Context.Most;
  return steps >= 10 ? Context.Many : steps > 1 ? Context.Few : Context.Usual;
}
