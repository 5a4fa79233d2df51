import type { Accumulator } from './accumulators.ts';

/** The count, the greatest z, and the value of the first point that has it. */
export const AT_HIGHEST: Accumulator = {
  width: 3,
  extras: ['z'],
  add(state, cells, [values, heights], start, end) {
    for (let i = start; i < end; i++) {
      if (!Number.isFinite(values[i] + heights[i])) continue;
      const at = 3 * cells[i];
      if (state[at]++ > 0 && heights[i] <= state[at + 1]) continue;
      state[at + 1] = heights[i];
      state[at + 2] = values[i];
    }
  },
};
