// How a cell's points are judged. A rule sees each point once to learn, and once more to decide, in input order.

import { type CellTable, hashOfCell } from './cell-table.ts';

/** The point at hand. A rule may move it. */
export interface Candidate {
  /** Its number in the input. */
  index: number;
  x: number;
  y: number;
  z: number;
  col: number;
  row: number;
  level: number;
}

export interface Rule {
  /** Numbers per cell, of which the first counts its points. */
  readonly width: number;
  /** Whether a decision looks at the adjacent cells too. */
  readonly looksAround?: boolean;
  readonly moves?: boolean;
  /** The count already includes this point. */
  learn?(state: Float64Array, at: number, point: Candidate): void;
  keeps(table: CellTable, point: Candidate): boolean;
}

/** Keeps the point with the least score; of equals, the first. */
function least(score: (point: Candidate) => number): Rule {
  return {
    width: 3,
    learn(state, at, point) {
      const value = score(point);
      if (state[at] > 1 && value >= state[at + 2]) return;
      state[at + 1] = point.index;
      state[at + 2] = value;
    },
    keeps: (table, { col, row, level, index }) => table.values[table.find(col, row, level) + 1] === index,
  };
}

/** The first point, and the sums of the others' distances from it. */
const CENTROID: Rule = {
  width: 8,
  moves: true,
  learn(state, at, { index, x, y, z }) {
    if (state[at] === 1) {
      state[at + 1] = index;
      state[at + 2] = x;
      state[at + 3] = y;
      state[at + 4] = z;
    }
    state[at + 5] += x - state[at + 2];
    state[at + 6] += y - state[at + 3];
    state[at + 7] += z - state[at + 4];
  },
  keeps(table, point) {
    const [state, at] = [table.values, table.find(point.col, point.row, point.level)];
    point.x += state[at + 5] / state[at];
    point.y += state[at + 6] / state[at];
    point.z += state[at + 7] / state[at];
    return state[at + 1] === point.index;
  },
};

export const KEEP_RULES = ['first', 'lowest', 'highest', 'nearest-centre', 'centroid', 'random'] as const;

export type KeepRule = (typeof KEEP_RULES)[number];

type Score = (point: Candidate) => number;

export function thinningRule(keep: KeepRule, squaredDistanceToCentre: Score, seed: number): Rule {
  if (keep === 'centroid') return CENTROID;
  const scores: Record<typeof keep, Score> = {
    first: () => 0,
    lowest: ({ z }) => z,
    highest: ({ z }) => -z,
    'nearest-centre': squaredDistanceToCentre,
    random: ({ index }) => hashOfCell(hashOfCell(index | 0, (index / 2 ** 32) | 0, 0), seed | 0, (seed / 2 ** 32) | 0),
  };
  return least(scores[keep]);
}

export function neighbourRule(leastNeighbours: number): Rule {
  return {
    width: 1,
    looksAround: true,
    keeps(table, { col, row, level }) {
      let others = -1;
      // From the point's own cell, which mostly settles it.
      for (let step = 13; step < 13 + 27 && others < leastNeighbours; step++) {
        others +=
          table.values[
            table.find(
              col + (step % 3) - 1,
              row + (Math.floor(step / 3) % 3) - 1,
              level + (Math.floor(step / 9) % 3) - 1,
            )
          ];
      }
      return others >= leastNeighbours;
    },
  };
}
