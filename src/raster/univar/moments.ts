/** A sum that keeps what rounding drops (Neumaier). */
class Sum {
  #total = 0;
  #lost = 0;

  add(value: number): void {
    const total = this.#total + value;
    this.#lost += Math.abs(this.#total) >= Math.abs(value) ? this.#total - total + value : value - total + this.#total;
    this.#total = total;
  }

  get value(): number {
    return Number.isFinite(this.#total) ? this.#total + this.#lost : this.#total;
  }
}

/** What one reading of some cells tells. */
export class Moments {
  n = 0;
  nulls = 0;
  min = Infinity;
  max = -Infinity;
  readonly sum = new Sum();
  readonly sumOfAbs = new Sum();
  /** Deviations are taken from the first value, so that a large mean costs the variance no digits. */
  #origin = 0;
  #mean = 0;
  readonly #squares = new Sum();

  add(values: Float64Array, start: number, end: number): void {
    for (let i = start; i < end; i++) {
      const value = values[i];
      if (Number.isNaN(value)) {
        this.nulls++;
        continue;
      }
      if (this.n++ === 0) this.#origin = value;
      if (value < this.min) this.min = value;
      if (value > this.max) this.max = value;
      this.sum.add(value);
      this.sumOfAbs.add(Math.abs(value));
      const step = value - this.#origin - this.#mean;
      this.#mean += step / this.n;
      this.#squares.add(step * (value - this.#origin - this.#mean));
    }
  }

  /** Divided by n. */
  get variance(): number {
    return this.#squares.value / this.n;
  }
}
