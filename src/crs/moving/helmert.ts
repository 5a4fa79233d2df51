// Changes of datum that go through the earth's centre.
import type { Helmert, Spheroid } from '../routes/route.ts';
import { type Motion, RADIANS_PER_DEGREE, squaredEccentricity } from './position.ts';

type Rows = readonly (readonly number[])[];

const transpose = (rows: Rows): Rows => rows.map((_, col) => rows.map((row) => row[col]));
const apply = (rows: Rows, vector: readonly number[]): number[] =>
  rows.map((row) => row[0] * vector[0] + row[1] * vector[1] + row[2] * vector[2]);

function rotationOf({ shift, isExact }: Helmert): Rows {
  const angles = shift.slice(3, 6).map((seconds) => (seconds / 3600) * RADIANS_PER_DEGREE);
  const [x, y, z] = isExact ? angles.map(Math.sin) : angles;
  if (!isExact)
    return [
      [1, -z, y],
      [z, 1, -x],
      [-y, x, 1],
    ];
  const [cx, cy, cz] = angles.map(Math.cos);
  // About x, then y, then z.
  return [
    [cy * cz, x * y * cz - cx * z, cx * y * cz + x * z],
    [cy * z, x * y * z + cx * cz, cx * y * z - x * cz],
    [-y, x * cy, cx * cy],
  ];
}

/**
 * Takes a position from one ellipsoid to another, with `rows` and then `translation` applied between them.
 * `translation` is read at each call.
 */
export function throughCentre(
  [from, to]: readonly Spheroid[],
  rows: Rows,
  translation: ArrayLike<number>,
  movesHeight = false,
): Motion {
  const [[m0, m1, m2], [m3, m4, m5], [m6, m7, m8]] = rows;
  const [fromRadius, fromE2, a, e2] = [from[0], squaredEccentricity(from[1]), to[0], squaredEccentricity(to[1])];
  const b = a * Math.sqrt(1 - e2);
  return (position) => {
    const { u, v, w, height } = position;
    const normal = fromRadius / Math.sqrt(1 - fromE2 * w * w);
    const x0 = (normal + height) * u;
    const y0 = (normal + height) * v;
    const z0 = (normal * (1 - fromE2) + height) * w;
    const x = m0 * x0 + m1 * y0 + m2 * z0 + translation[0];
    const y = m3 * x0 + m4 * y0 + m5 * z0 + translation[1];
    const z = m6 * x0 + m7 * y0 + m8 * z0 + translation[2];
    // Bowring's formula, which is within a micrometre up to 10 km from the ellipsoid.
    const around = (x * x + y * y) * b * b;
    const upward = z * z * a * a;
    const bend = (e2 * a) / ((around + upward) * Math.sqrt(around + upward));
    const across = 1 - bend * around * b;
    const up = z * (1 + (bend * upward * a * a) / b);
    const shrink = 1 / Math.sqrt((x * x + y * y) * across * across + up * up);
    position.u = x * across * shrink;
    position.v = y * across * shrink;
    position.w = up * shrink;
    if (movesHeight)
      position.height = x * position.u + y * position.v + z * position.w - a * Math.sqrt(1 - e2 * position.w ** 2);
  };
}

export function helmertMotion(
  step: Helmert & { readonly isInverse?: boolean; readonly movesHeight?: boolean },
): Motion {
  const { ellipsoids, shift, pivot = [0, 0, 0], isInverse, movesHeight } = step;
  const scale = 1 + shift[6] / 1e6;
  const rotation = isInverse ? transpose(rotationOf(step)) : rotationOf(step);
  const rows = rotation.map((row) => row.map((value) => (isInverse ? value / scale : value * scale)));
  const moved = pivot.map((value, axis) => value + shift[axis]);
  const [before, after] = isInverse ? [moved, pivot] : [pivot, moved];
  const translation = Float64Array.from(apply(rows, before), (value, axis) => after[axis] - value);
  return throughCentre(isInverse ? ellipsoids.toReversed() : ellipsoids, rows, translation, movesHeight);
}
