import type { MetadataItem } from './gdal-metadata.ts';

/** Of the cells of a tile that are not null. The sums are taken about one of them, so that large values lose no digits. */
export type TileSums = Readonly<Record<'origin' | 'count' | 'sum' | 'squares' | 'min' | 'max', number>>;

/** The statistics that GDAL keeps with a band, gathered tile by tile. They spare a GIS a scan of the file. */
export class BandStatistics {
  #count = 0;
  #mean = 0;
  /** The sum of squared distances from the mean. */
  #squares = 0;
  #min = Infinity;
  #max = -Infinity;

  /** Of the cells that are not null. */
  get count(): number {
    return this.#count;
  }

  addConstant(value: number, cells: number): void {
    if (!Number.isNaN(value)) this.#merge(cells, value, 0, value, value);
  }

  add({ origin, count, sum, squares, min, max }: TileSums): void {
    this.#merge(count, origin + sum / count, Math.max(0, squares - (sum * sum) / count), min, max);
  }

  items(sample: number, cells: number): MetadataItem[] {
    const [MINIMUM, MAXIMUM, MEAN, STDDEV] = [this.#min, this.#max, this.#mean, Math.sqrt(this.#squares / this.#count)];
    const moments = Number.isFinite(STDDEV) ? { MINIMUM, MAXIMUM, MEAN, STDDEV } : {};
    const figures = Object.entries({ ...moments, VALID_PERCENT: Number(((100 * this.#count) / cells).toPrecision(6)) });
    return figures.map(([name, value]) => ({ name: `STATISTICS_${name}`, value: String(value), sample }));
  }

  #merge(count: number, mean: number, squares: number, min: number, max: number): void {
    const share = count / (this.#count + count);
    const step = mean - this.#mean;
    this.#squares += squares + step * (step * this.#count * share);
    this.#mean += step * share;
    this.#count += count;
    this.#min = Math.min(this.#min, min);
    this.#max = Math.max(this.#max, max);
  }
}
