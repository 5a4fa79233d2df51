import type { MetadataItem } from './gdal-metadata.ts';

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

  add(values: Float64Array): void {
    // Sums are taken about a value of the tile, so that large values lose no digits.
    const origin = firstValue(values);
    if (Number.isNaN(origin)) return;
    const [count, sum, squares, min, max] = sumsAbout(values, Float64Array.of(0, 0, 0, origin, origin));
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

/** Adds to the count, the two sums, the least and the greatest. The last two start at the origin of the sums. */
function sumsAbout(values: Float64Array, sums: Float64Array): Float64Array {
  const origin = sums[3];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) continue;
    sums[0]++;
    sums[1] += value - origin;
    sums[2] += (value - origin) * (value - origin);
    if (value < sums[3]) sums[3] = value;
    if (value > sums[4]) sums[4] = value;
  }
  return sums;
}

function firstValue(values: Float64Array): number {
  let at = 0;
  while (at < values.length - 1 && Number.isNaN(values[at])) at++;
  return values[at];
}
