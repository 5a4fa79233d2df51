// Reduces any number of points to a seed for each cell: its lowest last return.
import { FIRST_RETURN, LAST_RETURN, type Rect, type Surroundings } from '../../neighbours/surroundings.ts';
import { type CellRange, SEARCH, spiralSteps } from './cells.ts';

export interface Units {
  /** One metre in the units of x and y. */
  readonly metre: number;
  /** One metre in the units of z. */
  readonly zMetre: number;
}

/** Heights are counted in these parts of a metre, and places within a cell in `PLACES`. */
export const HEIGHT_STEPS = 1024;
const PLACES = 256;
/** A point further from zero than this many metres is no ground. Differences of heights then fit 32 bits. */
export const HIGHEST = 1e6;
/** A cell remembers this many of its lowest points, so that it still has a seed when the lowest are noise. */
const SPARES = 4;

export class Seeds {
  /** The place of the first cell, in metres from the CRS's origin. */
  readonly west: number;
  readonly south: number;
  readonly cols: number;
  readonly rows: number;
  /** No seed is outside it. */
  readonly occupied: CellRange;
  /** The steps of the spiral, as differences of cells. */
  readonly spiral: Int32Array;
  /** 1 for a cell with a seed. */
  readonly present: Uint8Array;
  /** From the cell's south-west corner. */
  readonly x: Float32Array;
  readonly y: Float32Array;
  readonly z: Float32Array;
  /** How many points a cell has, and how many of them are from pulses with several returns. */
  readonly points: Uint32Array;
  readonly split: Uint32Array;
  /** `SPARES` for each cell, highest first. A key is larger for a lower point, and 0 for none. */
  readonly #keys: Float64Array;

  /** `rect` must not be empty. */
  constructor(rect: Rect, around: Surroundings, { metre, zMetre }: Units) {
    const west = Math.floor(rect.west / metre) - SEARCH;
    const south = Math.floor(rect.south / metre) - SEARCH;
    const cols = Math.floor(rect.east / metre) + 1 + SEARCH - west;
    const rows = Math.floor(rect.north / metre) + 1 + SEARCH - south;
    const cells = cols * rows;
    const keys = new Float64Array(cells * SPARES);
    const [points, split] = [new Uint32Array(cells), new Uint32Array(cells)];
    around.scan(rect, ({ count, x, y, z, returns }) => {
      for (let i = 0; i < count; i++) {
        const across = x[i] / metre;
        const up = y[i] / metre;
        const col = Math.floor(across);
        const row = Math.floor(up);
        const cell = ((row - south) * cols + (col - west)) | 0;
        points[cell]++;
        if (returns[i] !== (FIRST_RETURN | LAST_RETURN)) split[cell]++;
        const height = z[i] / zMetre;
        if (!(returns[i] & LAST_RETURN && Math.abs(height) < HIGHEST)) continue;
        // Ties go by place, so the order of the points does not matter.
        const place = (((across - col) * PLACES) | 0) * PLACES + (((up - row) * PLACES) | 0);
        const key = Math.floor((HIGHEST - height) * HEIGHT_STEPS + 1.5) * PLACES * PLACES + place;
        let at = cell * SPARES;
        if (key <= keys[at]) continue;
        for (const last = at + SPARES - 1; at < last && keys[at + 1] < key; at++) keys[at] = keys[at + 1];
        keys[at] = key;
      }
    });
    [this.west, this.south, this.cols, this.rows] = [west, south, cols, rows];
    [this.#keys, this.points, this.split] = [keys, points, split];
    this.present = new Uint8Array(cells);
    [this.x, this.y, this.z] = [new Float32Array(cells), new Float32Array(cells), new Float32Array(cells)];
    const { dx, dy } = spiralSteps();
    this.spiral = dx.map((step, at) => step + dy[at] * cols);
    let [left, bottom, right, top] = [cols, rows, 0, 0];
    for (let row = SEARCH; row < rows - SEARCH; row++) {
      for (let col = SEARCH; col < cols - SEARCH; col++) {
        if (points[row * cols + col] === 0) continue;
        this.#plant(row * cols + col);
        left = Math.min(left, col);
        right = Math.max(right, col + 1);
        bottom = Math.min(bottom, row);
        top = row + 1;
      }
    }
    this.occupied = { left, bottom, right, top };
  }

  /** Replaces a cell's seed with its next lowest point, if it remembers one. */
  discard(cell: number): void {
    this.#keys.copyWithin(cell * SPARES + 1, cell * SPARES, (cell + 1) * SPARES - 1);
    this.#keys[cell * SPARES] = 0;
    this.#plant(cell);
  }

  #plant(cell: number): void {
    const key = this.#keys[(cell + 1) * SPARES - 1];
    const depth = Math.floor(key / (PLACES * PLACES));
    const place = key - depth * PLACES * PLACES;
    this.present[cell] = key > 0 ? 1 : 0;
    this.x[cell] = (((place / PLACES) | 0) + 0.5) / PLACES;
    this.y[cell] = ((place & (PLACES - 1)) + 0.5) / PLACES;
    this.z[cell] = HIGHEST - (depth - 1) / HEIGHT_STEPS;
  }
}
