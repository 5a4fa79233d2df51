/** Eigenvalues that differ by less than this share of the largest are equal but for rounding. */
const TIE = 1e-12;

/**
 * Writes the unit eigenvector of the least eigenvalue, pointing up. `matrix` is xx, yy, zz, xy, xz, yz, and `values` are
 * its eigenvalues, largest first. Where several directions would do, as across a line, it is the steepest.
 */
export function leastDirection(matrix: Float64Array, values: Float64Array, out: Float64Array): void {
  // With the least eigenvalue taken off the diagonal, every row is at right angles to the direction.
  const scale = 1 / values[0];
  const xx = (matrix[0] - values[2]) * scale;
  const yy = (matrix[1] - values[2]) * scale;
  const zz = (matrix[2] - values[2]) * scale;
  const xy = matrix[3] * scale;
  const xz = matrix[4] * scale;
  const yz = matrix[5] * scale;
  if ((values[1] - values[2]) * scale > TIE) {
    // The longest cross product of two rows.
    const ofX = yy * zz - yz * yz;
    const ofY = xx * zz - xz * xz;
    const ofZ = xx * yy - xy * xy;
    if (ofZ >= ofX && ofZ >= ofY) setUpward(out, xy * yz - xz * yy, xy * xz - yz * xx, ofZ);
    else if (ofY >= ofX) setUpward(out, xz * yz - xy * zz, ofY, xy * xz - yz * xx);
    else setUpward(out, ofX, xz * yz - xy * zz, xy * yz - xz * yy);
  } else if (xx + yy > TIE) setUpward(out, -xz, -yz, xx + yy);
  else if (zz > TIE) setUpward(out, 1, 0, 0);
  else setUpward(out, 0, 0, 1);
}

function setUpward(out: Float64Array, x: number, y: number, z: number): void {
  const scale = (z < 0 ? -1 : 1) / Math.sqrt(x * x + y * y + z * z);
  // Adding 0 turns -0 into 0.
  out[0] = x * scale + 0;
  out[1] = y * scale + 0;
  out[2] = z * scale + 0;
}
