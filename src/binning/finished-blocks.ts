import { TempFile } from '../base/spill/temp-file.ts';
import { type ArrayOf, Workspace } from '../base/workspace.ts';
import type { Window } from '../region/region.ts';
import type { Blocks } from './blocks.ts';
import type { BandPlan } from './methods.ts';
import { type PackedBlock, proportionalBands, sectionsOf } from './packed-block.ts';
import { STATISTICS } from './statistics/table.ts';

interface Stored extends Pick<PackedBlock, 'occupied' | 'lowest' | 'highest'> {
  /** Its bytes, or their position in the file. */
  readonly place: Uint8Array | number;
}

/** Stands for a band of 1 where a cell has points, and 0 elsewhere. */
export const OCCUPANCY = -1;

/** The result of binning: in memory as far as the budget goes, and then in a temporary file. */
export class FinishedBlocks {
  /** Cells that have points. */
  occupied = 0;
  /** The largest magnitude in each band. */
  readonly largest: number[];
  readonly #blocks: Blocks;
  readonly #bands: readonly BandPlan[];
  readonly #proportional: readonly number[];
  readonly #stored = new Map<number, Stored>();
  readonly #tmp: string;
  readonly #incoming = new Workspace();
  #room: number;
  #file: TempFile | undefined;

  constructor(blocks: Blocks, bands: readonly BandPlan[], bytes: number, tmp: string) {
    this.largest = bands.map(() => 0);
    this.#blocks = blocks;
    this.#bands = bands;
    this.#proportional = proportionalBands(bands);
    this.#room = bytes;
    this.#tmp = tmp;
  }

  has(block: number): boolean {
    return this.#stored.has(block);
  }

  add(block: number, { bytes, occupied, lowest, highest, largest }: PackedBlock): void {
    this.#room -= bytes.length;
    if (this.#room < 0) this.#file ??= new TempFile(this.#tmp);
    this.#stored.set(block, { occupied, lowest, highest, place: this.#file?.append(bytes) ?? bytes });
    this.occupied += occupied;
    for (const [band, value] of largest.entries()) this.largest[band] = Math.max(this.largest[band], value);
  }

  /** As `Raster.constant`. */
  constant(band: number, level: number, window: Window): number | undefined {
    return this.#blocksIn(band, level, window).next().done ? this.#emptyOf(band) : undefined;
  }

  /** As `Raster.read`. */
  read(band: number, level: number, window: Window, into: Float64Array): void {
    into.fill(this.#emptyOf(band), 0, window.rows * window.cols);
    for (const [stored, top, left] of this.#blocksIn(band, level, window)) {
      this.#readBlock(stored, band, level, { ...window, row: window.row - top, col: window.col - left }, into);
    }
  }

  close(): void {
    this.#stored.clear();
    this.#file?.close();
  }

  /** What a cell holds when its whole column is empty. */
  #emptyOf(band: number): number {
    if (band === OCCUPANCY) return 0;
    const { empty = Number.NaN, proportional } = STATISTICS[this.#bands[band].statistic];
    return proportional ? Number.NaN : empty;
  }

  /** The blocks that may hold anything else there, each with its first row and column. */
  *#blocksIn(band: number, level: number, { row, col, rows, cols }: Window): Generator<[Stored, number, number]> {
    const { shift, across } = this.#blocks;
    for (let down = row >> shift; down <= (row + rows - 1) >> shift; down++) {
      for (let along = col >> shift; along <= (col + cols - 1) >> shift; along++) {
        const stored = this.#stored.get(down * across + along);
        if (stored && ((level >= stored.lowest && level <= stored.highest) || this.#proportional.includes(band))) {
          yield [stored, down << shift, along << shift];
        }
      }
    }
  }

  /** `window` counts from the block's corner. */
  #readBlock(stored: Stored, band: number, level: number, window: Window, into: Float64Array): void {
    const { shift } = this.#blocks;
    const edge = 1 << shift;
    const sections = sectionsOf(this.#blocks, this.#bands.length, this.#proportional.length, stored.occupied);
    const [top, left] = [Math.max(window.row, 0), Math.max(window.col, 0)];
    const [rows, right] = [Math.min(window.row + window.rows, edge) - top, Math.min(window.col + window.cols, edge)];
    const startOf = (row: number): number => (top + row - window.row) * window.cols - window.col;

    const plane = this.#proportional.indexOf(band);
    if (plane >= 0) {
      const backgrounds = this.#slice(
        stored,
        Float64Array,
        sections.backgrounds,
        (plane * edge + top) * edge,
        rows * edge,
      );
      for (let row = 0; row < rows; row++)
        into.set(backgrounds.subarray(row * edge + left, row * edge + right), startOf(row) + left);
    }
    const rowStarts = this.#slice(stored, Uint32Array, sections.rowStarts, level * edge + top, rows + 1);
    const first = rowStarts[0];
    const cols = this.#slice(stored, Uint8Array, sections.cols, first, rowStarts[rows] - first);
    const values =
      band === OCCUPANCY
        ? new Float64Array(cols.length).fill(1)
        : this.#slice(stored, Float64Array, 0, band * stored.occupied + first, cols.length);
    spreadRows(rowStarts, cols, values, left, right, into, startOf(0), window.cols);
  }

  /** Part of a section. From the file, it lasts until the next slice of the same type. */
  #slice<T extends ArrayBufferView>(
    { place }: Stored,
    Type: ArrayOf<T>,
    section: number,
    from: number,
    count: number,
  ): T {
    const offset = section + from * Type.BYTES_PER_ELEMENT;
    if (typeof place !== 'number') return new Type(place.buffer, offset, count);
    const slice = this.#incoming.array(Type.name, Type, count);
    this.#file?.read(slice, place + offset);
    return slice;
  }
}

/** Puts the values of sparse rows, as far as their columns are from `left` to `right`, in rows `step` apart. */
function spreadRows(
  rowStarts: Uint32Array,
  cols: Uint8Array,
  values: Float64Array,
  left: number,
  right: number,
  into: Float64Array,
  start: number,
  step: number,
): void {
  for (let row = 1, k = 0; row < rowStarts.length; row++, start += step) {
    for (const end = rowStarts[row] - rowStarts[0]; k < end; k++)
      if (cols[k] >= left && cols[k] < right) into[start + cols[k]] = values[k];
  }
}
