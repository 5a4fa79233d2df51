/**
 * One operation on `count` values of each argument. Each has a loop of its own, so that none pays for a call per value.
 * NaN is null. `out` may be one of the arguments. It returns true if it met something that is worth a warning.
 */
export type Kernel = (
  out: Float64Array,
  args: readonly Float64Array[],
  count: number,
  settings: Float64Array,
) => unknown;
