import { allocateZeros, Model, Models } from './model';
import { Stream } from './stream';

/** Of an error's bits, at most this many of the highest have a model. */
const MODELLED_BITS: u32 = 8;

/**
 * Codes integers by how far they are from a prediction: first the error's magnitude k, then which of the errors of that
 * magnitude it is. Magnitude 0 holds 0 and 1; magnitude k holds 1 - 2^k to -2^(k-1), then 2^(k-1) + 1 to 2^k.
 */
@unmanaged
export class Integers {
  /** That of the latest error. It picks the context of the next coordinate. */
  magnitude: u32;
  private spareBits: u32;
  private magnitudes: Models;
  private ranks: usize = allocateZeros(32 << 2);

  constructor(bits: u32, contexts: u32) {
    this.spareBits = 32 - bits;
    this.magnitudes = Models.of(contexts, bits + 1);
  }

  /** Only as many low bits of the result count as the integers have. */
  code(stream: Stream, context: u32, predicted: i32, actual: i32): i32 {
    const error = ENCODING ? ((actual - predicted) << this.spareBits) >> this.spareBits : 0;
    const magnitude = stream.symbol(this.magnitudes.at(context), 32 - clz(select(error - 1, -error, error > 0)));
    this.magnitude = magnitude;
    if (magnitude === 32) return predicted + i32.MIN_VALUE;

    const span = (1 << magnitude) - 1;
    const actualRank: u32 = select(error - 1, error + span, error > 1);
    const model = this.rankModel(magnitude);
    const rawBits = select(magnitude - MODELLED_BITS, 0, magnitude > MODELLED_BITS);
    let rank = stream.symbol(model, actualRank >> rawBits);
    if (rawBits) rank = (rank << rawBits) | stream.bits(rawBits, actualRank);
    // At magnitude 0 the shift wraps to 31, and the rank is the error itself.
    return predicted + rank + select(1, -span, rank >> (magnitude - 1));
  }

  @inline private rankModel(magnitude: u32): Model {
    const slot = this.ranks + (magnitude << 2);
    if (!load<usize>(slot)) {
      store<Model>(slot, magnitude ? Model.ofSymbols(1 << min(magnitude, MODELLED_BITS)) : Model.ofBit());
    }
    return load<Model>(slot);
  }
}
