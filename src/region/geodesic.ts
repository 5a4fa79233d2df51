export interface Ellipsoid {
  /** The equatorial radius in metres. */
  readonly radius: number;
  readonly flattening: number;
}

export const WGS84_ELLIPSOID: Ellipsoid = { radius: 6378137, flattening: 1 / 298.257223563 };

const RADIANS = Math.PI / 180;

/**
 * The length in metres of the shortest line between two latitudes that are `longitudes` degrees apart. It is the
 * second-order series of Thomas (1970), which GRASS uses too, and which needs no iteration.
 */
export function geodesicLength(from: number, to: number, longitudes: number, ellipsoid: Ellipsoid): number {
  const { radius, flattening } = ellipsoid;
  const [first, second] = [from, to].map((latitude) => Math.atan((1 - flattening) * Math.tan(latitude * RADIANS)));
  const [sinMean, cosMean] = [Math.sin((first + second) / 2), Math.cos((first + second) / 2)];
  const [sinHalf, cosHalf] = [Math.sin((second - first) / 2), Math.cos((second - first) / 2)];
  const haversine = sinHalf ** 2 + (cosHalf ** 2 - sinMean ** 2) * Math.sin((longitudes * RADIANS) / 2) ** 2;
  if (haversine <= 0) return 0;
  // The series is singular between antipodes, where the shortest line is half a meridian.
  if (haversine > 1 - 1e-12) return Math.PI * radius * (1 - flattening / 2 + flattening ** 2 / 16);

  const arc = 2 * Math.asin(Math.sqrt(haversine));
  const ratio = arc / Math.sin(arc);
  const u = (2 * (sinMean * cosHalf) ** 2) / (1 - haversine);
  const v = (2 * (sinHalf * cosMean) ** 2) / haversine;
  const [x, y, d, e] = [u + v, u - v, 4 * ratio ** 2, 2 * Math.cos(arc)];
  const firstOrder = ratio * x - y;
  const secondOrder = x * (d * e + (ratio - (d * e - e) / 2) * x) - y * (2 * d + e * y) + d * x * y;
  return radius * Math.sin(arc) * (ratio - (flattening / 4) * firstOrder + (flattening ** 2 / 64) * secondOrder);
}
