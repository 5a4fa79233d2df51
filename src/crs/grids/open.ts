import { PointbinError } from '../../base/errors.ts';
import { readGtx } from './gtx.ts';
import type { GridFile, NodeLattice, Quantity } from './lattice.ts';
import { readNtv2 } from './ntv2.ts';

/** The lattices of a quantity in some files: the files in turn, and the finest of each first. */
export type LatticesOf = (paths: readonly string[], quantity: Quantity, isOptional?: boolean) => NodeLattice[];

async function openGridFile(path: string): Promise<GridFile> {
  if (/\.gsb$/i.test(path)) return readNtv2(path);
  return /\.gtx$/i.test(path) ? readGtx(path) : (await import('./tiff-grid.ts')).readTiffGrid(path);
}

/** Reads the headers of grids. One that is damaged fails only when a point needs it. */
export async function openGridFiles(paths: Iterable<string>): Promise<LatticesOf> {
  const files = new Map<string, GridFile | Error>();
  for (const path of new Set(paths)) files.set(path, await openGridFile(path).catch((error: Error) => error));
  return (wanted, quantity, isOptional) =>
    wanted.flatMap((path) => {
      const file = files.get(path) as GridFile | Error;
      if (file instanceof Error) throw file;
      if (!file[quantity] && !isOptional) {
        const needed = quantity === 'up' ? 'heights' : 'horizontal shifts';
        throw new PointbinError(
          'CRS',
          `${path}: is not the grid of ${needed} that its name stands for; fetch it again`,
        );
      }
      return (file[quantity] ?? []).toSorted((a, b) => a.cellSize - b.cellSize);
    });
}
