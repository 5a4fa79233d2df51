// Keeps or drops a tile's points by what else is in their cells.

import { latticeOf } from '../../binning/cells.ts';
import type { Box } from '../../region/box.ts';
import { coverDown, coverUp } from '../../region/cover.ts';
import { Region } from '../../region/region.ts';
import { grown } from '../surroundings.ts';
import type { Piece } from '../tiles/held-surroundings.ts';
import { pointTask } from '../tiles/point-task.ts';
import { CellTable } from './cell-table.ts';
import { type Candidate, type KeepRule, neighbourRule, thinningRule } from './rules.ts';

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

/** Answers for the points that are kept: their x, and with three answers their y and z. */
export const sieveTask = pointTask<Sieve & SieveCells>('sieve', {
  inPieces(tile, around, sieve) {
    const { size, isFlat, corner, edges } = sieve;
    const toCentre = ({ x, y, z, col, row, level }: Candidate): number =>
      (x - corner.west - (col + 0.5) * size) ** 2 +
      (corner.north - y - (row + 0.5) * size) ** 2 +
      (isFlat ? 0 : (z - corner.bottom - (level + 0.5) * size) ** 2);
    const rule =
      'keep' in sieve.rule
        ? thinningRule(sieve.rule.keep, toCentre, sieve.rule.seed)
        : neighbourRule(sieve.rule.neighbours);
    const table = new CellTable(rule.width);
    const point: Candidate = { index: 0.5, x: 0.5, y: 0.5, z: 0.5, col: 0, row: 0, level: 0 };
    const visit = ({ first, positions, x, y, z }: Piece, i: number): void => {
      point.index = first + positions[i];
      point.x = x[i];
      point.y = y[i];
      point.z = z[i];
      point.col = ((x[i] - edges.west) / size) | 0;
      point.row = ((edges.north - y[i]) / size) | 0;
      point.level = isFlat ? 0 : ((z[i] - edges.bottom) / size) | 0;
    };

    around.scan(grown(tile, sieveReach(sieve)), (piece) => {
      for (let i = 0; i < piece.count; i++) {
        visit(piece, i);
        const at = table.claim(point.col, point.row, point.level);
        table.values[at]++;
        rule.learn?.(table.values, at, point);
      }
    });
    return (piece, [x, y, z]) => {
      for (let i = 0; i < piece.count; i++) {
        visit(piece, i);
        if (!rule.keeps(table, point)) continue;
        x[i] = point.x;
        if (!z) continue;
        y[i] = point.y;
        z[i] = point.z;
      }
    };
  },
});
