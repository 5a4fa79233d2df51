// The running state that statistics share. Each is a few numbers per cell, all zero at first, of which the first counts
// the cell's values. Values arrive in input order, so the state is the same however the work was divided.

/** A channel that an accumulator reads besides the value. "distance" is from the point to its cell's centre. */
export type ExtraChannel = 'x' | 'y' | 'z' | 'return_number' | 'distance';

export interface Accumulator {
  /** Numbers per cell. */
  readonly width: number;
  readonly extras?: readonly ExtraChannel[];
  /** Whether the state depends on the method's parameter. */
  readonly perParameter?: boolean;
  /** Adds the points from `start` to `end`. `inputs` are the value and then the extras. */
  add(
    state: Float64Array,
    cells: Uint16Array,
    inputs: readonly Float64Array[],
    start: number,
    end: number,
    parameter: number,
  ): void;
}

export const COUNT: Accumulator = {
  width: 1,
  add(state, cells, inputs, start, end) {
    const values = inputs[0];
    for (let i = start; i < end; i++) if (Number.isFinite(values[i])) state[cells[i]]++;
  },
};

/** The count, the sum, and what rounding has taken from the sum (Knuth's two-sum). */
export const SUM: Accumulator = {
  width: 3,
  add(state, cells, inputs, start, end) {
    const values = inputs[0];
    for (let i = start; i < end; i++) {
      const value = values[i];
      if (!Number.isFinite(value)) continue;
      const at = 3 * cells[i];
      const before = state[at + 1];
      const sum = before + value;
      const added = sum - before;
      state[at]++;
      state[at + 1] = sum;
      state[at + 2] += before - (sum - added) + (value - added);
    }
  },
};

/** The count, the least value and the greatest. */
export const EXTREMES: Accumulator = {
  width: 3,
  add(state, cells, inputs, start, end) {
    const values = inputs[0];
    for (let i = start; i < end; i++) {
      const value = values[i];
      if (!Number.isFinite(value)) continue;
      const at = 3 * cells[i];
      const isFirst = state[at]++ === 0;
      if (isFirst || value < state[at + 1]) state[at + 1] = value;
      if (isFirst || value > state[at + 2]) state[at + 2] = value;
    }
  },
};

/** The count, the first value, and the sums of four powers of the others' distance from it, where no digits cancel. */
export const MOMENTS: Accumulator = {
  width: 6,
  add(state, cells, inputs, start, end) {
    const values = inputs[0];
    for (let i = start; i < end; i++) {
      const value = values[i];
      if (!Number.isFinite(value)) continue;
      const at = 6 * cells[i];
      if (state[at]++ === 0) state[at + 1] = value;
      const shifted = value - state[at + 1];
      const square = shifted * shifted;
      state[at + 2] += shifted;
      state[at + 3] += square;
      state[at + 4] += square * shifted;
      state[at + 5] += square * square;
    }
  },
};

/** The count, the first point, and from it the sums of x, y, z, xx, yy, zz, xy, xz and yz. */
export const COVARIANCE: Accumulator = {
  width: 13,
  extras: ['x', 'y'],
  add(state, cells, [zs, xs, ys], start, end) {
    for (let i = start; i < end; i++) {
      if (!Number.isFinite(zs[i])) continue;
      const at = 13 * cells[i];
      if (state[at]++ === 0) {
        state[at + 1] = xs[i];
        state[at + 2] = ys[i];
        state[at + 3] = zs[i];
      }
      const x = xs[i] - state[at + 1];
      const y = ys[i] - state[at + 2];
      const z = zs[i] - state[at + 3];
      state[at + 4] += x;
      state[at + 5] += y;
      state[at + 6] += z;
      state[at + 7] += x * x;
      state[at + 8] += y * y;
      state[at + 9] += z * z;
      state[at + 10] += x * y;
      state[at + 11] += x * z;
      state[at + 12] += y * z;
    }
  },
};

/** The count, and how many values are above the parameter. */
export const ABOVE: Accumulator = {
  width: 2,
  perParameter: true,
  add(state, cells, [values], start, end, height) {
    for (let i = start; i < end; i++) {
      if (!Number.isFinite(values[i])) continue;
      state[2 * cells[i]]++;
      state[2 * cells[i] + 1] += +(values[i] > height);
    }
  },
};

/** The count, the first returns, and how many of those are above the parameter. */
export const FIRST_ABOVE: Accumulator = {
  width: 3,
  extras: ['return_number'],
  perParameter: true,
  add(state, cells, [values, returnNumbers], start, end, height) {
    for (let i = start; i < end; i++) {
      if (!Number.isFinite(values[i])) continue;
      const at = 3 * cells[i];
      const isFirst = +(returnNumbers[i] === 1);
      state[at]++;
      state[at + 1] += isFirst;
      state[at + 2] += isFirst & +(values[i] > height);
    }
  },
};

/** The count, the first value, and two pairs of weight and weighted sum from it: off the centre, and right on it. */
export const INVERSE_DISTANCE: Accumulator = {
  width: 6,
  extras: ['distance'],
  add(state, cells, [values, distances], start, end) {
    for (let i = start; i < end; i++) {
      if (!Number.isFinite(values[i])) continue;
      const at = 6 * cells[i];
      if (state[at]++ === 0) state[at + 1] = values[i];
      const isOnCentre = distances[i] === 0;
      const weight = isOnCentre ? 1 : 1 / distances[i];
      const pair = isOnCentre ? at + 4 : at + 2;
      state[pair] += weight;
      state[pair + 1] += weight * (values[i] - state[at + 1]);
    }
  },
};
