// Tiles of one value. No two tiles may share bytes: GDAL rewrites a tile where it lies, and would change them all.
import { Cache } from '../../base/cache.ts';
import { MEGABYTE } from '../../base/format.ts';
import type { TileEncoder } from './tile-encoder.ts';

/** Readers other than GDAL may refuse a tile that is left out, or take it for zeros: so it has to save this much. */
const WORTH_LEAVING_OUT = 4 * MEGABYTE;
const ENCODED_BYTES = 4 * MEGABYTE;

/** The tiles of a file that hold one value, each known by its number. */
export class ConstantTiles {
  readonly #encoder: TileEncoder;
  readonly #encoded = new Cache<number | '-0', Uint8Array>(ENCODED_BYTES);
  readonly #nulls: number[] = [];
  readonly #zeros: number[] = [];

  constructor(encoder: TileEncoder) {
    this.#encoder = encoder;
  }

  /** The bytes of a tile; or nothing for one of nulls or zeros, which waits for `settle`. */
  take(tile: number, value: number): Uint8Array | undefined {
    if (Number.isNaN(value)) this.#nulls.push(tile);
    else if (Object.is(value, 0)) this.#zeros.push(tile);
    else return this.#bytesOf(value);
    return undefined;
  }

  /**
   * The waiting tiles that have to be stored. One that is left out reads as nodata, or as zero in a file that has no
   * nodata value: so zeros can be left out only where `needsNodata` is false.
   */
  settle(needsNodata: boolean): { hasNodata: boolean; due: { tiles: number[]; bytes: Uint8Array }[] } {
    const isLarge = (tiles: number[], value: number): boolean =>
      tiles.length > 0 && tiles.length * this.#bytesOf(value).length > WORTH_LEAVING_OUT;
    const hasNodata = needsNodata || !isLarge(this.#zeros, 0);
    const due = [
      { tiles: isLarge(this.#nulls, Number.NaN) ? [] : this.#nulls, value: Number.NaN },
      { tiles: hasNodata ? this.#zeros : [], value: 0 },
    ].filter(({ tiles }) => tiles.length > 0);
    return { hasNodata, due: due.map(({ tiles, value }) => ({ tiles, bytes: this.#bytesOf(value) })) };
  }

  #bytesOf(value: number): Uint8Array {
    // A Map takes -0 for 0, which a file must not.
    const key = Object.is(value, -0) ? '-0' : value;
    let bytes = this.#encoded.get(key);
    if (!bytes) {
      bytes = new Uint8Array(this.#encoder.encodeConstant(value));
      this.#encoded.add(key, bytes, bytes.length);
    }
    return bytes;
  }
}
