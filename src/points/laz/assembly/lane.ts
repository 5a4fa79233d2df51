// One chunk that is being coded: its fields, its scanner channels, and how records enter and leave it.
import { COLOUR_MODELS, Colour } from './colour';
import { Coordinates } from './coordinates';
import { ExtraByte, Field, Infrared } from './field';
import { GpsTime } from './gps-time';
import { Change, Kind } from './kind';
import { BLOCK, copyBlocks, InLane, LANE_SIZE, Place, STREAM_SIZE } from './layout';
import { Model } from './model';
import { POINT10_SIZE, Point10 } from './point10';
import { CHANNELS, POINT14_SIZE, Point14, Record14 } from './point14';
import { Stream } from './stream';
import { ColourV1, ExtraBytesV1, GpsTimeV1, Point10V1 } from './version1';
import { WavePacket } from './wave-packet';

const CHANNEL_SIZE: usize = Place.Next - Place.Point;

if (
  offsetof<Lane>() > usize(Place.Streams) ||
  offsetof<Stream>() > STREAM_SIZE ||
  (Kind.Colour + 1) * STREAM_SIZE > Place.Colour - Place.Streams ||
  offsetof<Colour>() > usize(Place.Point - Place.Colour) ||
  offsetof<Point10>() > usize(Place.Coordinates - Place.Point) ||
  offsetof<Point14>() > usize(Place.Coordinates - Place.Point) ||
  offsetof<Coordinates>() > usize(Place.Time - Place.Coordinates) ||
  offsetof<GpsTime>() > usize(Place.Next - Place.Time)
) {
  ERROR('a coder has outgrown its place in the lane');
}

/** A field that has no place in the lane: where it is in the record, and its models in each context. */
export class Slot {
  following: Slot | null = null;
  private fields: StaticArray<Field | null> = new StaticArray<Field | null>(CHANNELS);

  constructor(
    readonly kind: Kind,
    private offset: u32,
    private size: u32,
    private stream: Stream,
  ) {}

  @inline code(context: u32, last: usize, next: usize): void {
    if (!this.fields[context]) this.fields[context] = this.create();
    changetype<Field>(this.fields[context]).code(this.stream, last + this.offset, next + this.offset);
  }

  private create(): Field {
    const kind = this.kind;
    if (kind === Kind.Infrared) return new Infrared();
    if (kind === Kind.WavePacket) return new WavePacket();
    if (kind === Kind.ExtraByte) return new ExtraByte();
    if (kind === Kind.Point10V1) return new Point10V1();
    if (kind === Kind.GpsTimeV1) return new GpsTimeV1();
    if (kind === Kind.ColourV1) return new ColourV1();
    return new ExtraBytesV1(this.size);
  }
}

/** What is kept for each scanner channel; 0 in one that has not been met. */
@unmanaged
class Channel {
  /** The lane from Place.Point to Place.Next, while another channel has that. */
  saved: usize;
  // The items after POINT14 have contexts that should be the channels, but see `changeContext`.
  tail: usize;
  colours: Model;
}

@unmanaged
export class Lane extends InLane {
  recordLength: u32;
  /** Where the time is in a record of formats 1 to 5; 0 if it has none, or one of item version 1. */
  timeAt: u32;
  /** In the order of the record. */
  slots: Slot | null;
  /** The latest record, of which only what follows POINT10 or POINT14 counts. */
  private tail: usize;
  private lastSlot: Slot | null;
  private version: u32;
  private channels: usize;
  private context: u32;
  /** 1 while the context of the next point may be another without a change of channel. */
  private isUnsettled: u32;

  /** Starts a chunk from its first record, which is stored as it is. `version` is that of the first item. */
  open(first: usize, recordLength: u32, version: u32): void {
    memory.fill(changetype<usize>(this), 0, LANE_SIZE);
    this.recordLength = recordLength;
    this.version = version;
    this.channels = heap.alloc(CHANNELS * offsetof<Channel>());
    memory.fill(this.channels, 0, CHANNELS * offsetof<Channel>());
    copyBlocks(this.sibling<usize>(Place.Point), first, 0, 2 * BLOCK);
    if (version === 2) this.point10.start();
    if (version >= 3) {
      this.context = this.point14.channel;
      this.point14.start(this.context);
      this.isUnsettled = 1;
    }
    this.tail = first;
    this.startContext();
  }

  /** Returns the field's stream, which the caller opens. In formats 0 to 5 all have the same. */
  addField(kind: Kind, offset: u32, size: u32): Stream {
    let stream = this.stream(Kind.XY);
    if (this.version >= 3) stream = kind <= Kind.Colour ? this.stream(kind) : new Stream();
    if (kind === Kind.Colour) {
      this.colour.offset = offset;
      this.colour.last = this.tail + offset;
    } else if (kind === Kind.GpsTime) {
      this.timeAt = offset;
      this.times.start(load<i64>(this.tail + offset));
    } else if (kind > Kind.GpsTime) {
      const slot = new Slot(kind, offset, size, stream);
      const previous = this.lastSlot;
      if (previous) previous.following = slot;
      else this.slots = slot;
      this.lastSlot = slot;
    }
    return stream;
  }

  /** Comes before the stages of a record. */
  @inline begin(record: usize): void {
    if (ENCODING) this.copyStart(this.sibling<usize>(Place.Next), record);
  }

  /**
   * The first stage of formats 6 to 10. The decoder leaves the point's changes at `changesAt`. The encoder takes the
   * `kept` ones from there, which are those of the layers that it does not code, and may not have the values of.
   */
  @inline codeChanges(changesAt: usize, kept: u32): void {
    const point = this.point14;
    let actual: u32 = 0;
    if (ENCODING) {
      actual = point.next.channel === point.channel ? point.changesTo(point.next) : this.changesToOtherChannel();
      if (kept) actual = (actual & ~kept) | (load<u8>(changesAt) & kept);
    }
    const changes = point.codeChanges(actual);
    if (!ENCODING) store<u8>(changesAt, changes);
    point.changes = changes;
    if ((changes & Change.Channel) | this.isUnsettled) this.changeContext(changes);
  }

  /** Codes the fields from `first` on. */
  @inline codeSlots(first: Slot | null, record: usize): void {
    if (first) this.codeEachSlot(first, record);
  }

  /** Codes one field of formats 0 to 5 out of turn, and returns the next. */
  codeSlot(slot: Slot, record: usize): Slot | null {
    slot.code(0, slot.kind === Kind.Point10V1 ? this.sibling<usize>(Place.Point) : this.tail, record);
    return slot.following;
  }

  /** Comes after the stages of a record. */
  @inline end(record: usize, isLayered: bool): void {
    const last = this.sibling<usize>(Place.Point);
    if (ENCODING) {
      this.copyStart(last, record);
      return;
    }
    this.copyStart(record, last);
    const start = isLayered ? POINT14_SIZE : POINT10_SIZE;
    v128.store(record + start, v128.load(this.tail + start));
    if (this.recordLength > start + BLOCK) copyBlocks(record, this.tail, start + BLOCK, this.recordLength);
    if (!isLayered && this.timeAt) store<i64>(record + this.timeAt, this.times.time);
  }

  @inline private copyStart(to: usize, from: usize): void {
    v128.store(to, v128.load(from));
    v128.store(to, v128.load(from, BLOCK), BLOCK);
  }

  private codeEachSlot(first: Slot, record: usize): void {
    for (let slot: Slot | null = first; slot; slot = slot.following) slot.code(this.context, this.tail, record);
  }

  private changesToOtherChannel(): u32 {
    const next = this.point14.next;
    const saved = this.channel(next.channel).saved;
    return (saved ? changetype<Record14>(saved) : this.point14).changesTo(next) | Change.Channel;
  }

  /**
   * Version 3 has two slips that its files depend on. In the items after POINT14, a record of the same channel as the
   * one before it is in context 0; and on a return to a known context, the values of the old one serve.
   */
  private changeContext(changes: u32): void {
    if (changes & Change.Channel) this.changeChannel(changes);
    const before = this.context;
    this.context = changes & Change.Channel || this.version > 3 ? this.point14.channel : 0;
    this.tail = this.channel(before).tail;
    const known = this.channel(this.context);
    if (!known.tail) this.startContext();
    else if (this.version > 3) this.tail = known.tail;
    this.colour.models = known.colours;
    this.colour.last = this.tail + this.colour.offset;
    this.isUnsettled = u32(this.version === 3 && (before | this.context) !== 0);
  }

  private changeChannel(changes: u32): void {
    const point = this.point14;
    const number = point.codeChannel();
    const old = this.channel(point.channel);
    if (!old.saved) old.saved = heap.alloc(CHANNEL_SIZE);
    copyBlocks(old.saved, changetype<usize>(point), 0, CHANNEL_SIZE);
    const saved = this.channel(number).saved;
    if (saved) copyBlocks(changetype<usize>(point), saved, 0, CHANNEL_SIZE);
    else point.start(number);
    point.changes = changes;
  }

  /** A new context starts from the latest values. */
  private startContext(): void {
    const context = this.channel(this.context);
    context.tail = heap.alloc(max(this.recordLength, POINT14_SIZE) + BLOCK);
    memory.copy(context.tail, this.tail, this.recordLength);
    this.tail = context.tail;
    this.colour.models = context.colours = Model.row(COLOUR_MODELS);
  }

  private channel(number: u32): Channel {
    return changetype<Channel>(this.channels + number * offsetof<Channel>());
  }

  @inline get point10(): Point10 {
    return this.sibling<Point10>(Place.Point);
  }

  @inline get point14(): Point14 {
    return this.sibling<Point14>(Place.Point);
  }

  @inline get coordinates(): Coordinates {
    return this.sibling<Coordinates>(Place.Coordinates);
  }

  @inline get times(): GpsTime {
    return this.sibling<GpsTime>(Place.Time);
  }

  @inline get colour(): Colour {
    return this.sibling<Colour>(Place.Colour);
  }
}
