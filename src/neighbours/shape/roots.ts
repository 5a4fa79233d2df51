/** Eigenvalues closer than this share of their sum would lose digits here. */
const LEAST_GAP = 1e-3;
const MOST_STEPS = 12;

/**
 * Writes the eigenvalues of a covariance (xx, yy, zz, xy, xz, yz), largest first, as the roots of its cubic. That is
 * several times as fast as rotations are. Returns false where those have to be used after all.
 */
export function separateEigenvalues(matrix: Float64Array, out: Float64Array): boolean {
  const xx = matrix[0];
  const yy = matrix[1];
  const zz = matrix[2];
  const xy = matrix[3];
  const xz = matrix[4];
  const yz = matrix[5];
  const trace = xx + yy + zz;
  const minor = yy * zz - yz * yz;
  const minors = minor + xx * zz - xz * xz + xx * yy - xy * xy;
  const determinant = xx * minor - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
  // From zero, Halley's method climbs to the least root.
  let least = 0;
  let step = Infinity;
  for (let turn = 0; turn < MOST_STEPS && Math.abs(step) > 1e-9 * trace; turn++) {
    const value = determinant - least * (minors - least * (trace - least));
    const fall = minors - least * (2 * trace - 3 * least);
    step = (value * fall) / (fall * fall - value * (trace - 3 * least));
    least += step;
  }
  const middle = (trace - least) / 2;
  const spread = Math.sqrt(middle * middle - minors + 2 * least * middle);
  out[0] = middle + spread;
  out[1] = middle - spread;
  out[2] = Math.max(least, 0);
  return Math.abs(step) <= 1e-9 * trace && Math.min(spread, out[1] - least) > LEAST_GAP * trace;
}
