import { type Box, flatBox, isEmptyBox } from './box.ts';

/** An affine move: the first three rows of a 4 x 4 matrix, row by row. */
export type Matrix = readonly number[];

export function translation([x, y, z]: readonly number[]): Matrix {
  return [1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z];
}

export function heightScaling(factor: number): Matrix {
  return [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, factor, 0];
}

/** Right-handed, about the origin. `axis` is 0 for x. Quarter turns are exact. */
export function rotation(axis: number, degrees: number): Matrix {
  const radians = ((degrees % 360) * Math.PI) / 180;
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)].map((value) =>
    degrees % 90 === 0 ? Math.round(value) + 0 : value,
  );
  const [from, to] = [(axis + 1) % 3, (axis + 2) % 3];
  const matrix = [...translation([0, 0, 0])];
  [matrix[5 * from], matrix[4 * from + to], matrix[4 * to + from], matrix[5 * to]] = [cos, -sin, sin, cos];
  return matrix;
}

export function movePoints(matrix: Matrix, xs: Float64Array, ys: Float64Array, zs: Float64Array, count: number): void {
  const [a, b, c, d, e, f, g, h, i, j, k, l] = matrix;
  for (let at = 0; at < count; at++) {
    const x = xs[at];
    const y = ys[at];
    const z = zs[at];
    xs[at] = a * x + b * y + c * z + d;
    ys[at] = e * x + f * y + g * z + h;
    zs[at] = i * x + j * y + k * z + l;
  }
}

/** Whether a move changes that coordinate of any point. */
export function movesAxis(matrix: Matrix, axis: number): boolean {
  return matrix.slice(4 * axis, 4 * axis + 4).some((factor, at) => factor !== +(at === axis));
}

/** The least box that holds a moved one. */
export function movedBox(box: Box, matrix: Matrix): Box {
  if (isEmptyBox(box)) return box;
  const end = (row: number, isHigh: boolean): number => {
    const terms = matrix
      .slice(4 * row, 4 * row + 3)
      .map((factor, axis) => (factor === 0 ? 0 : factor * (factor > 0 === isHigh ? box.max : box.min)[axis]));
    return terms[0] + terms[1] + terms[2] + matrix[4 * row + 3];
  };
  return { min: [end(0, false), end(1, false), end(2, false)], max: [end(0, true), end(1, true), end(2, true)] };
}

/** A box that holds all that a move brings into `window`, seen from above; undefined if that depends on z. */
export function unmovedWindow(window: Box, [a, b, c, d, e, f, g, h]: Matrix): Box | undefined {
  const determinant = a * f - b * e;
  if (c !== 0 || g !== 0 || Math.abs(determinant) < 1e-9 * (a * a + b * b + e * e + f * f) || determinant === 0)
    return undefined;
  const shifted = movedBox(window, translation([-d, -h, 0]));
  const { min, max } = movedBox(
    shifted,
    [f, -b, 0, 0, -e, a, 0, 0, 0, 0, 0, 0].map((factor) => factor / determinant),
  );
  // Rounding must not lose a point on the edge.
  const slack = 1e-9 * Math.max(...[d, h, min[0], min[1], max[0], max[1]].filter(Number.isFinite).map(Math.abs));
  return flatBox(min[0] - slack, min[1] - slack, max[0] + slack, max[1] + slack);
}
