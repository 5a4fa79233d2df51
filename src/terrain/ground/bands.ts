// The finished model: in each cell, a tilted band in which a last return is ground.
import { LAST_RETURN, type PointSet } from '../../neighbours/surroundings.ts';
import type { CellRange } from './cells.ts';
import { stricter } from './foliage.ts';
import { GroundPlane } from './plane.ts';
import type { Draft } from './refine.ts';
import type { Units } from './seeds.ts';

const BAND = 0.2;
const BAND_SLOPE = 0.6;
const BAND_MISFIT = 1.5;
const BAND_DISTANCE = 0.1;
const BAND_BELOW = 5;
const BAND_LEVEL = 1.5;
const LEAFY_BAND = 0.2;

/** The band's bottom and top at the cell's south-west corner, and its slopes. */
const FIELDS = 4;

export class Bands {
  readonly #west: number;
  readonly #south: number;
  readonly #cols: number;
  readonly #rows: number;
  readonly #bands: Float32Array;
  readonly #units: Units;

  constructor({ seeds, ground, foliage }: Draft, range: CellRange, units: Units) {
    this.#west = seeds.west + range.left;
    this.#south = seeds.south + range.bottom;
    this.#cols = range.right - range.left;
    this.#rows = range.top - range.bottom;
    this.#units = units;
    const bands = new Float32Array(this.#cols * this.#rows * FIELDS);
    this.#bands = bands;
    const plane = new GroundPlane(seeds, ground);
    for (let row = range.bottom, at = 0; row < range.top; row++) {
      for (let cell = row * seeds.cols + range.left; cell < row * seeds.cols + range.right; cell++, at += FIELDS) {
        if (!seeds.present[cell] || !plane.fit(cell, BAND_LEVEL, true)) continue;
        const corner = seeds.z[cell] - plane.height - plane.slopeX * seeds.x[cell] - plane.slopeY * seeds.y[cell];
        const doubt = BAND_SLOPE * plane.slope + BAND_MISFIT * plane.misfit + BAND_DISTANCE * plane.distance;
        bands[at] = corner - BAND_BELOW * (BAND + doubt);
        bands[at + 1] = corner + BAND + doubt * stricter(foliage[cell], LEAFY_BAND);
        bands[at + 2] = plane.slopeX;
        bands[at + 3] = plane.slopeY;
      }
    }
  }

  label({ count, x, y, z, returns }: PointSet, isGround: Uint8Array): void {
    const { metre, zMetre } = this.#units;
    const bands = this.#bands;
    for (let i = 0; i < count; i++) {
      const across = x[i] / metre;
      const up = y[i] / metre;
      const col = Math.floor(across);
      const row = Math.floor(up);
      const at = (((row - this.#south) * this.#cols + (col - this.#west)) * FIELDS) | 0;
      const height = z[i] / zMetre - bands[at + 2] * (across - col) - bands[at + 3] * (up - row);
      isGround[i] = returns[i] & LAST_RETURN && height > bands[at] && height < bands[at + 1] ? 1 : 0;
    }
  }
}
