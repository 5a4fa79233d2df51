// The fields that have no place in a lane. They are coded by a call, and as many as a record has.
import { Model } from './model';
import { Stream } from './stream';

/** The models of some bytes of a record. */
export abstract class Field {
  /** Moves the bytes at `last` on by one record: to those at `next` when encoding, else to those in the stream. */
  abstract code(stream: Stream, last: usize, next: usize): void;
}

export class Infrared extends Field {
  /** One for each byte, and then one for which of them changed. */
  private models: Model = Model.row(3);

  code(stream: Stream, last: usize, next: usize): void {
    const differences = ENCODING ? load<u16>(last) ^ load<u16>(next) : 0;
    const changes = stream.symbol(this.models.at(2), 4, u32((differences & 255) !== 0) | (u32(differences > 255) << 1));
    for (let at: u32 = 0; at < 2; at++) {
      if (!(changes & (1 << at))) continue;
      store<u8>(last + at, stream.byte(this.models.at(at), load<u8>(last + at), load<u8>(next + at)));
    }
  }
}

/** One extra byte, from item version 2 on. */
export class ExtraByte extends Field {
  private model: Model = Model.row(1);

  code(stream: Stream, last: usize, next: usize): void {
    store<u8>(last, stream.byte(this.model, load<u8>(last), load<u8>(next)));
  }
}
