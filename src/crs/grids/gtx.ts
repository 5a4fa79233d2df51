// GTX: a header, and then heights in rows from the south, all big-endian.
import { type GridFile, gridBytes, NodeLattice } from './lattice.ts';

const HEADER = 40;
const NO_VALUE = Math.fround(-88.8888);
/** Some files mark a gap with a huge number. */
const LARGEST = 1000;

export function readGtx(path: string): GridFile {
  const header = gridBytes(path, 0, HEADER);
  const [firstRow, west, rowStep, colStep] = [0, 8, 16, 24].map((at) => header.readDoubleBE(at));
  const [rows, cols] = [header.readInt32BE(32), header.readInt32BE(36)];
  const readBlock = (_: number, row: number): Float64Array => {
    const bytes = gridBytes(path, HEADER + 4 * row * cols, 4 * cols);
    const values = Float64Array.from({ length: cols }, (_, col) => bytes.readFloatBE(4 * col));
    return values.map((value) => (value === NO_VALUE || Math.abs(value) > LARGEST ? Number.NaN : value));
  };
  const lattice = new NodeLattice(path, {
    west,
    firstRow,
    colStep,
    rowStep,
    cols,
    rows,
    blockCols: cols,
    blockRows: 1,
    readBlock,
  });
  gridBytes(path, HEADER + 4 * rows * cols, 0);
  return { up: [lattice] };
}
