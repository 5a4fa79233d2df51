import { Field } from './field';
import { Model } from './model';
import { RANKS, Stream } from './stream';

/** What follows the descriptor's index. The four floats are coded as the integers with their bits. */
@unmanaged
class Packet {
  offset: i64;
  size: u32;
  location: i32;
  x: i32;
  y: i32;
  z: i32;
}

/** Where a packet is, seen from the last one. */
enum Place {
  Same = 0,
  Adjacent = 1,
  Near = 2,
  Far = 3,
}

export class WavePacket extends Field {
  private descriptors: Model = Model.row(1);
  private places: Model = Model.row(4);
  private place: u32 = Place.Same;
  private gaps: Model = Model.row(RANKS + 1);
  private gap: i32;
  private sizes: Model = Model.row(RANKS + 1);
  private locations: Model = Model.row(RANKS + 1);
  private directions: Model = Model.row(RANKS + 3);

  code(stream: Stream, lastAt: usize, nextAt: usize): void {
    store<u8>(lastAt, stream.anySymbol(this.descriptors, 256, load<u8>(nextAt)));
    const last = changetype<Packet>(lastAt + 1);
    const next = changetype<Packet>(nextAt + 1);
    this.place = stream.anySymbol(this.places.at(this.place), 4, ENCODING ? placeOf(last, next) : 0);
    if (this.place === Place.Adjacent) {
      last.offset += last.size;
    } else if (this.place === Place.Near) {
      this.gap = stream.integer(this.gaps, 0, 32, this.gap, i32(next.offset - last.offset));
      last.offset += this.gap;
    } else if (this.place === Place.Far) {
      last.offset = stream.bits64(next.offset);
    }
    last.size = stream.integer(this.sizes, 0, 32, last.size, next.size);
    last.location = stream.integer(this.locations, 0, 32, last.location, next.location);
    last.x = stream.integer(this.directions, 0, 32, last.x, next.x);
    last.y = stream.integer(this.directions, 1, 32, last.y, next.y);
    last.z = stream.integer(this.directions, 2, 32, last.z, next.z);
  }
}

function placeOf(last: Packet, next: Packet): Place {
  const gap = next.offset - last.offset;
  if (gap !== i64(i32(gap))) return Place.Far;
  if (gap === 0) return Place.Same;
  return gap === i64(last.size) ? Place.Adjacent : Place.Near;
}
