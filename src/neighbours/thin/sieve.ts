// Keeps or drops a tile's points by what else is in their cells.

import { Workspace } from '../../base/workspace.ts';
import { latticeOf } from '../../binning/cells.ts';

import type { Box } from '../../region/box.ts';
import { coverDown, coverUp } from '../../region/cover.ts';
import { Region } from '../../region/region.ts';
import { grown } from '../surroundings.ts';
import type { Piece } from '../tiles/held-surroundings.ts';
import { pointTask } from '../tiles/point-task.ts';
import { CellTable, type PointCells } from './cell-table.ts';
import { type KeepRule, neighbourRule, type Rule, type Score, thinningRule } from './rules.ts';

export interface Sieve {
  readonly size: number;
  readonly isFlat: boolean;
  /** The points that a cell keeps; or the fewest others that a point needs in its own and the adjacent cells. */
  readonly rule: { readonly keep: KeepRule; readonly seed: number } | { readonly neighbours: number };
}

/** The cells that `grid` and `voxel` would lay over some points. */
export interface SieveCells {
  readonly corner: Readonly<Record<'west' | 'north' | 'bottom', number>>;
  /** The same, allowing for coordinates that are on an edge in decimal. */
  readonly edges: Readonly<Record<'west' | 'north' | 'bottom', number>>;
}

export function cellsOver({ min, max }: Box, { size, isFlat }: Sieve): SieveCells {
  const [[west, east], [south, north]] = [coverUp(min[0], max[0], size), coverDown(min[1], max[1], size)];
  const [bottom, top] = isFlat ? [0, size] : coverUp(min[2], max[2], size);
  const lattice = latticeOf(
    new Region({ west, east, south, north, bottom, top, resolution: size, zresolution: size }),
    'decimal',
  );
  return {
    corner: { west, north, bottom },
    edges: { west: lattice.west, north: lattice.north, bottom: lattice.bottom },
  };
}

/** No point further off changes a verdict. */
export function sieveReach({ size, rule }: Sieve): number {
  return size * ('neighbours' in rule ? 2.001 : 1.001);
}

/** A thread's table, state and columns serve one tile after another. */
const table = new CellTable();
let state = new Float64Array(0);
const work = new Workspace();

/** The cells last until the next call. */
function cellsOf({ count, x, y, z }: Piece, { size, isFlat, edges }: Sieve & SieveCells): PointCells {
  const column = (name: keyof PointCells): Int32Array => work.array(name, Int32Array, count);
  const cells = { cols: column('cols'), rows: column('rows'), levels: column('levels'), numbers: column('numbers') };
  stepsFrom(edges.west, x, size, count, cells.cols);
  stepsFrom(edges.north, y, -size, count, cells.rows);
  if (isFlat) cells.levels.fill(0);
  else stepsFrom(edges.bottom, z, size, count, cells.levels);
  table.number(cells, count);
  return cells;
}

function stepsFrom(edge: number, values: Float64Array, step: number, count: number, into: Int32Array): void {
  for (let i = 0; i < count; i++) into[i] = (values[i] - edge) / step;
}

function ruleOf({ size, isFlat, corner, rule }: Sieve & SieveCells): Rule {
  if ('neighbours' in rule) return neighbourRule(rule.neighbours, table);
  const toCentre: Score = ({ x, y, z }, { cols, rows, levels }, i) =>
    (x[i] - corner.west - (cols[i] + 0.5) * size) ** 2 +
    (corner.north - y[i] - (rows[i] + 0.5) * size) ** 2 +
    (isFlat ? 0 : (z[i] - corner.bottom - (levels[i] + 0.5) * size) ** 2);
  return thinningRule(rule.keep, toCentre, rule.seed);
}

/** Answers for the points that are kept: their x, and with three answers their y and z. */
export const sieveTask = pointTask<Sieve & SieveCells>('sieve', {
  inPieces(tile, around, sieve) {
    const rule = ruleOf(sieve);
    state.fill(0);
    table.clear();
    around.scan(grown(tile, sieveReach(sieve)), (piece) => {
      const found = cellsOf(piece, sieve);
      if (state.length <= rule.width * table.count) {
        const known = state;
        state = new Float64Array(2 * rule.width * (table.count + 1));
        state.set(known);
      }
      rule.learn(piece, found, state);
    });
    return (piece, answers) => rule.decide(piece, cellsOf(piece, sieve), state, answers);
  },
});
