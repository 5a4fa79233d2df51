// What the formats of terrestrial scanners share: a pose for each scan, and places in its grid that hold no point.
import type { Decoded, DecodeRequest } from './source.ts';

/** The dimension that numbers the scans of a file, from 1. */
export const SCAN_NUMBER = 'point_source_id';
/** `intensity` is brought to whole numbers that LAS can hold. This one is as the file has it. */
export const RAW_INTENSITY = 'raw_intensity';

/** Three rows of four: the rotation, with the translation as the last column. */
export type Pose = readonly number[];

export function applyPose(pose: Pose, xs: Float64Array, ys: Float64Array, zs: Float64Array, count: number): void {
  const [xx, xy, xz, dx, yx, yy, yz, dy, zx, zy, zz, dz] = pose;
  for (let i = 0; i < count; i++) {
    const x = xs[i];
    const y = ys[i];
    const z = zs[i];
    xs[i] = x * xx + y * xy + z * xz + dx;
    ys[i] = x * yx + y * yy + z * yz + dy;
    zs[i] = x * zx + y * zy + z * zz + dz;
  }
}

export const NORMALS = ['normal_x', 'normal_y', 'normal_z'];

/** Turns the normals among `columns` as the pose turns their points. */
export function turnNormals(pose: Pose, columns: ReadonlyMap<string, Float64Array>, count: number): void {
  const [xs, ys, zs] = NORMALS.map((name) => columns.get(name));
  const rotation = pose.map((value, at) => (at % 4 === 3 ? 0 : value));
  if (xs && ys && zs) applyPose(rotation, xs, ys, zs, count);
}

/** The dimensions to decode for `request`: coordinates and normals are turned whole. */
export function dimensionsToDecode({ dimensions }: DecodeRequest): string[] {
  const normals = dimensions.some((name) => NORMALS.includes(name)) ? NORMALS : [];
  return [...new Set(['x', 'y', 'z', ...normals, ...dimensions])];
}

/** The requested columns, without the points whose `invalid` is not 0. */
export function validPoints(
  columns: ReadonlyMap<string, Float64Array>,
  invalid: Float64Array | undefined,
  all: number,
  { dimensions }: DecodeRequest,
): Decoded {
  const wanted = dimensions.map((name) => columns.get(name) as Float64Array);
  const first = invalid ? firstNonZero(invalid, all) : all;
  let count = first;
  if (invalid && first < all) {
    for (const column of new Set(wanted)) {
      let kept = first;
      for (let i = first; i < all; i++) if (invalid[i] === 0) column[kept++] = column[i];
    }
    for (let i = first; i < all; i++) if (invalid[i] === 0) count++;
  }
  return { count, columns: wanted };
}

function firstNonZero(values: Float64Array, count: number): number {
  let at = 0;
  while (at < count && values[at] === 0) at++;
  return at;
}
