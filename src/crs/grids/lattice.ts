// Values at the nodes of a regular lattice in longitude and latitude, read a block at a time.
import { closeSync, openSync, statSync } from 'node:fs';
import { onFile, PointbinError } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/format.ts';
import { readFully } from '../../base/io.ts';

/** What a grid holds: degrees east and north, metres up, or metres along the earth's axes. */
export type Quantity = 'east' | 'north' | 'up' | 'x' | 'y' | 'z';

export interface Nodes {
  /** The first node, and the steps to the next, in degrees. `rowStep` is negative where rows run south. */
  readonly west: number;
  readonly firstRow: number;
  readonly colStep: number;
  readonly rowStep: number;
  readonly cols: number;
  readonly rows: number;
  readonly blockCols: number;
  readonly blockRows: number;
  readonly isBiquadratic?: boolean;
  /** NaN where there is no value. */
  readBlock(blockCol: number, blockRow: number): Float64Array;
}

/** The lattices of each quantity, finest first. */
export type GridFile = Partial<Record<Quantity, NodeLattice[]>>;

const CACHE_BYTES = 8 * MEGABYTE;
/** In cells: a point on the rim is inside, however it was rounded. */
const RIM = 1e-6;

export function damagedGrid(path: string, problem: string): PointbinError {
  return new PointbinError('CRS', `${path}: ${problem}; the grid is damaged, so fetch it again`);
}

export function gridBytes(path: string, position: number, length: number): Buffer {
  const { size } = onFile(path, () => statSync(path));
  if (!(Number.isInteger(position + length) && position >= 0 && length >= 0 && position + length <= size)) {
    throw damagedGrid(path, `ends at byte ${size}, but needs ${position + length}`);
  }
  const bytes = Buffer.alloc(length);
  const fd = onFile(path, () => openSync(path, 'r'));
  try {
    onFile(path, () => readFully(fd, bytes, position));
  } finally {
    closeSync(fd);
  }
  return bytes;
}

export class NodeLattice {
  readonly #nodes: Nodes;
  /** How many columns go round the globe, if they do. */
  readonly #period: number;
  readonly #blocks = new Map<number, Float64Array>();
  readonly cellSize: number;

  constructor(path: string, nodes: Nodes) {
    const { west, firstRow, colStep, rowStep, cols, rows } = nodes;
    const isOnGlobe =
      Math.abs(west) <= 720 &&
      Math.abs(firstRow) <= 91 &&
      (cols - 1) * colStep <= 720 &&
      Math.abs(firstRow + (rows - 1) * rowStep) <= 91;
    if (
      !(
        isOnGlobe &&
        colStep > 0 &&
        rowStep !== 0 &&
        Number.isInteger(cols) &&
        Number.isInteger(rows) &&
        cols > 1 &&
        rows > 1
      )
    ) {
      throw damagedGrid(path, 'its extent is not one in degrees');
    }
    this.#nodes = nodes;
    this.#period = cols * colStep > 360 - colStep / 2 ? Math.round(360 / colStep) : Infinity;
    this.cellSize = colStep * Math.abs(rowStep);
  }

  #node(anyCol: number, row: number): number {
    const { cols, blockCols, blockRows, readBlock } = this.#nodes;
    const col = anyCol < cols ? anyCol : anyCol - this.#period;
    const blockCol = Math.floor(col / blockCols);
    const blockRow = Math.floor(row / blockRows);
    let block = this.#blocks.get(blockRow * cols + blockCol);
    if (!block) {
      block = readBlock(blockCol, blockRow);
      if (this.#blocks.size > Math.max(4, CACHE_BYTES / block.byteLength)) this.#blocks.clear();
      this.#blocks.set(blockRow * cols + blockCol, block);
    }
    return block[(row - blockRow * blockRows) * blockCols + col - blockCol * blockCols];
  }

  /** Nodes without a value are left out, and the others share their weight. */
  #bilinear(x: number, y: number, lastCol: number): number {
    const col = Math.min(Math.floor(x), lastCol - 1);
    const row = Math.min(Math.floor(y), this.#nodes.rows - 2);
    let sum = 0;
    let weights = 0;
    for (let corner = 0; corner < 4; corner++) {
      const value = this.#node(col + (corner & 1), row + (corner >> 1));
      if (Number.isNaN(value)) continue;
      const weight = (corner & 1 ? x - col : 1 - x + col) * (corner >> 1 ? y - row : 1 - y + row);
      sum += weight * value;
      weights += weight;
    }
    return sum / weights;
  }

  /** Through the nine nearest nodes, as NADCON 5 prescribes. */
  #biquadratic(x: number, y: number, lastCol: number): number {
    const col = Math.max(1, Math.min(Math.round(x), lastCol - 1));
    const row = Math.max(1, Math.min(Math.round(y), this.#nodes.rows - 2));
    const parabola = (a: number, b: number, c: number, t: number): number =>
      b + (t * (c - a + t * (a - 2 * b + c))) / 2;
    const along = (at: number): number =>
      parabola(this.#node(col - 1, at), this.#node(col, at), this.#node(col + 1, at), x - col);
    return parabola(along(row - 1), along(row), along(row + 1), y - row);
  }

  /** NaN outside. */
  valueAt(longitude: number, latitude: number): number {
    const { west, firstRow, colStep, rowStep, cols, rows, isBiquadratic } = this.#nodes;
    const east = longitude - west;
    const x = (east - 360 * Math.floor((east + RIM * colStep) / 360)) / colStep;
    const y = (latitude - firstRow) / rowStep;
    const lastCol = this.#period === Infinity ? cols - 1 : this.#period;
    if (!(x <= lastCol + RIM && y >= -RIM && y <= rows - 1 + RIM)) return Number.NaN;
    if (isBiquadratic && cols > 2 && rows > 2) return this.#biquadratic(x, y, lastCol);
    return this.#bilinear(Math.max(x, 0), Math.max(y, 0), lastCol);
  }
}

/** From the first lattice that has a value there. */
export function sampleLattices(lattices: readonly NodeLattice[], longitude: number, latitude: number): number {
  for (const lattice of lattices) {
    const value = lattice.valueAt(longitude, latitude);
    if (!Number.isNaN(value)) return value;
  }
  return Number.NaN;
}
