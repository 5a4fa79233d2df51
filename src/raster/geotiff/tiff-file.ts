import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { formatCount } from '../../base/format.ts';
import type { RasterBytes } from '../bytes.ts';
import { BIG, CLASSIC, type Flavour } from './tags.ts';

/** A TIFF or BigTIFF of either byte order. Every read is checked against the size of the file. */
export class TiffFile {
  readonly source: RasterBytes;
  readonly name: string;
  readonly little: boolean;
  readonly flavour: Flavour;

  /** `start` is its first four bytes. */
  constructor(source: RasterBytes, start: Uint8Array) {
    this.source = source;
    this.name = source.name;
    this.little = start[0] === 'I'.charCodeAt(0);
    this.flavour = dataViewOf(start).getUint16(2, this.little) === BIG.version ? BIG : CLASSIC;
  }

  broken(problem: string): PointbinError {
    return new PointbinError('BAD_DATA', `${this.name}: ${problem}; the file is damaged, so copy or make it again`);
  }

  unsupported(problem: string, remedy: string): PointbinError {
    return new PointbinError('UNSUPPORTED', `${this.name}: ${problem}; ${remedy}`);
  }

  checkRange(position: number, length: number): void {
    const { size } = this.source;
    if (Number.isInteger(position + length) && position >= 0 && length >= 0 && position + length <= size) return;
    throw this.broken(`ends at byte ${formatCount(size)}, but needs ${formatCount(position + length)}`);
  }

  async bytes(position: number, length: number): Promise<Uint8Array> {
    this.checkRange(position, length);
    return this.source.read(position, length);
  }

  /** Undefined unless the file is local. */
  bytesNow(position: number, length: number): Uint8Array | undefined {
    this.checkRange(position, length);
    return this.source.readNow?.(position, length);
  }

  /** A number of 2, 4 or 8 bytes. */
  unsigned(bytes: Uint8Array, at: number, size: number): number {
    const view = dataViewOf(bytes);
    if (size === 8) return Number(view.getBigUint64(at, this.little));
    return size === 4 ? view.getUint32(at, this.little) : view.getUint16(at, this.little);
  }
}
