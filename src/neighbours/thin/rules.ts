// How a cell's points are judged. A rule sees each point once to learn, and once more to decide, in input order.
import type { Piece } from '../tiles/held-surroundings.ts';
import { type CellTable, hashOfCell, type PointCells } from './cell-table.ts';

export interface Rule {
  /** The numbers of `state` for each cell, which start as 0. */
  readonly width: number;
  learn(points: Piece, cells: PointCells, state: Float64Array): void;
  /** Answers for the points that are kept: with their x, and if it moves them, their y and z. */
  decide(points: Piece, cells: PointCells, state: Float64Array, answers: readonly Float64Array[]): void;
}

export type Score = (points: Piece, cells: PointCells, i: number) => number;

/** Keeps the point with the least score; of equals, the first. A cell has that point's number from 1, and its score. */
function least(score: Score): Rule {
  return {
    width: 2,
    learn(points, cells, state) {
      const { count, first, positions } = points;
      for (let i = 0; i < count; i++) {
        const at = 2 * cells.numbers[i];
        const value = score(points, cells, i);
        if (state[at] > 0 && value >= state[at + 1]) continue;
        state[at] = first + positions[i] + 1;
        state[at + 1] = value;
      }
    },
    decide({ count, first, positions, x }, { numbers }, state, [kept]) {
      for (let i = 0; i < count; i++) if (state[2 * numbers[i]] === first + positions[i] + 1) kept[i] = x[i];
    },
  };
}

/** A cell has its count, the number and place of its first point, and the sums of the others' distances from that. */
const CENTROID: Rule = {
  width: 8,
  learn({ count, first, positions, x, y, z }, { numbers }, state) {
    for (let i = 0; i < count; i++) {
      const at = 8 * numbers[i];
      if (state[at]++ === 0) {
        state[at + 1] = first + positions[i];
        state[at + 2] = x[i];
        state[at + 3] = y[i];
        state[at + 4] = z[i];
      }
      state[at + 5] += x[i] - state[at + 2];
      state[at + 6] += y[i] - state[at + 3];
      state[at + 7] += z[i] - state[at + 4];
    }
  },
  decide({ count, first, positions }, { numbers }, state, answers) {
    for (let i = 0; i < count; i++) {
      const at = 8 * numbers[i];
      if (state[at + 1] !== first + positions[i]) continue;
      for (let axis = 0; axis < 3; axis++) answers[axis][i] = state[at + 2 + axis] + state[at + 5 + axis] / state[at];
    }
  },
};

export const KEEP_RULES = ['first', 'lowest', 'highest', 'nearest-centre', 'centroid', 'random'] as const;
export type KeepRule = (typeof KEEP_RULES)[number];

export function thinningRule(keep: KeepRule, squaredDistanceToCentre: Score, seed: number): Rule {
  if (keep === 'centroid') return CENTROID;
  const scores: Record<typeof keep, Score> = {
    first: () => 0,
    lowest: ({ z }, _, i) => z[i],
    highest: ({ z }, _, i) => -z[i],
    'nearest-centre': squaredDistanceToCentre,
    random({ first, positions }, _, i) {
      const index = first + positions[i];
      return hashOfCell(hashOfCell(index | 0, (index / 2 ** 32) | 0, 0), seed | 0, (seed / 2 ** 32) | 0);
    },
  };
  return least(scores[keep]);
}

/** A cell has its count. */
export function neighbourRule(leastNeighbours: number, table: CellTable): Rule {
  return {
    width: 1,
    learn({ count }, { numbers }, counts) {
      for (let i = 0; i < count; i++) counts[numbers[i]]++;
    },
    decide({ count, x }, { cols, rows, levels, numbers }, counts, [kept]) {
      for (let i = 0; i < count; i++) {
        let others = counts[numbers[i]] - 1;
        // Step 13 of the 27 is the point's own cell, which mostly settles it.
        for (let step = 14; step < 13 + 27 && others < leastNeighbours; step++) {
          const row = rows[i] + (Math.floor(step / 3) % 3) - 1;
          others += counts[table.numberOf(cols[i] + (step % 3) - 1, row, levels[i] + (Math.floor(step / 9) % 3) - 1)];
        }
        if (others >= leastNeighbours) kept[i] = x[i];
      }
    },
  };
}
