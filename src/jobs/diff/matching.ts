// Within a tolerance a point may have several partners, and taking the nearest can strand another point. So this finds
// a largest matching: greedily at first, and then along paths that pass each partner on to a point that had none.
import type { Run } from '../../base/run.ts';
import { RowIndex, type Rows, rowKey } from './row-index.ts';

export const NO_PARTNER = -1;
/** The row may have a partner among those still to come, or leads to one that may. */
export const UNDECIDED = -2;

/** Marks the rows whose first field is `from` or more, and all that a chain of equal rows links to them. */
function markUndecided({ values, width }: Rows, indexes: RowIndex[], from: number, partners: Int32Array): void {
  const waiting = indexes.map(({ order }) => Array.from(order.filter((row) => rowKey(values[row * width]) >= from)));
  for (const row of waiting.flat()) partners[row] = UNDECIDED;
  for (const index of indexes) index.restore((row) => partners[row] !== UNDECIDED);
  for (let side = 0; waiting.some(({ length }) => length > 0); side = 1 - side) {
    for (const row of waiting[side].splice(0)) {
      for (let other = indexes[1 - side].take(row); other >= 0; other = indexes[1 - side].take(row)) {
        partners[other] = UNDECIDED;
        waiting[1 - side].push(other);
      }
    }
  }
}

/** Searches depth first for a free row of `others`, and shifts the pairs on the way to it. */
function augment(start: number, others: RowIndex, partners: Int32Array): boolean {
  // Rows of the two clouds in turn.
  const path = [start];
  while (path.length > 0) {
    const other = others.take(path[path.length - 1]);
    if (other < 0) path.length = Math.max(0, path.length - 2);
    else if (partners[other] !== NO_PARTNER) path.push(other, partners[other]);
    else {
      path.push(other);
      for (const [at, row] of path.entries()) partners[row] = path[at ^ 1];
      return true;
    }
  }
  return false;
}

/** The partner of each row. Rows still to come may be equal to those whose first field is `openFrom` or more. */
export async function matchRows(rows: Rows, tolerance: number, openFrom: number, run: Run): Promise<Int32Array> {
  const { values, width } = rows;
  const partners = new Int32Array(values.length / width).fill(NO_PARTNER);
  const all = partners.map((_, row) => row);
  const ofCloud = (sign: number): Int32Array => all.filter((row) => sign * values[(row + 1) * width - 1] > 0);
  const [ones, others] = [1, -1].map((sign) => new RowIndex(rows, ofCloud(sign), tolerance));
  markUndecided(rows, [ones, others], openFrom, partners);

  // Nothing that an augmenting search has seen can help another until the pairs change, so a round sees each row once.
  for (let hasGained = true; hasGained; ) {
    hasGained = false;
    others.restore((row) => partners[row] !== UNDECIDED);
    for (let at = 0; at < ones.order.length; at++) {
      if (at % 4096 === 0) await run.checkpoint();
      // In the first round, a row that has a partner has been taken, so every path is one step long.
      if (partners[ones.order[at]] === NO_PARTNER && augment(ones.order[at], others, partners)) hasGained = true;
    }
  }
  return partners;
}
