// Gives each cell to the nearest seed, so that seeds have neighbours however sparse they are.
import { type CellRange, overlap } from './cells.ts';
import type { Seeds } from './seeds.ts';

/** A cell further than this from every seed is outside the survey. */
const TERRITORY = 8;

export interface Territories {
  /** The cell of the nearest seed, or 0. */
  readonly owner: Int32Array;
  /** The square of the distance to it, in cells. */
  readonly squared: Uint8Array;
  /** No cell outside it has an owner. */
  readonly range: CellRange;
}

export function findTerritories({ cols, rows, present, occupied }: Seeds): Territories {
  const owner = new Int32Array(cols * rows);
  const squared = new Uint8Array(cols * rows);
  const range = overlap({ left: 0, bottom: 0, right: cols, top: rows }, occupied, TERRITORY);
  // Along each row first: how far it is to the nearest seed, with its side as the sign.
  const along = new Int8Array(cols * rows).fill(127);
  for (let row = occupied.bottom; row < occupied.top; row++) {
    const [start, end] = [row * cols + range.left, row * cols + range.right];
    for (let cell = start, gap = 127; cell < end; cell++) {
      gap = present[cell] ? 0 : gap + 1;
      if (gap <= TERRITORY) along[cell] = -gap;
    }
    for (let cell = end - 1, gap = 127; cell >= start; cell--) {
      gap = present[cell] ? 0 : gap + 1;
      if (gap <= TERRITORY && gap < Math.abs(along[cell])) along[cell] = gap;
    }
  }
  for (let row = range.bottom; row < range.top; row++) {
    for (let cell = row * cols + range.left; cell < row * cols + range.right; cell++) {
      let best = TERRITORY * TERRITORY + 1;
      for (let up = 0; up * up < best; up = up > 0 ? -up : 1 - up) {
        const across = along[cell + up * cols];
        if (across * across + up * up >= best) continue;
        best = across * across + up * up;
        owner[cell] = cell + up * cols + across;
      }
      squared[cell] = best;
    }
  }
  return { owner, squared, range };
}
