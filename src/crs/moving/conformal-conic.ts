// Lambert's conformal conic projection, on one parallel or two.
import { fromConformalSphere, toConformalSphere } from './conformal.ts';
import { Position, type Projector, RADIANS_PER_DEGREE } from './position.ts';

/** Moves the position onto the conformal sphere. */
function isometricLatitude(position: Position, e2: number): number {
  toConformalSphere(position, e2);
  const { u, v, w } = position;
  return Math.sign(w) * Math.log((1 + Math.abs(w)) / Math.sqrt(u * u + v * v));
}

/** About the meridian of longitude 0. */
export function conformalConic(radius: number, e2: number, parameters: Readonly<Record<string, number>>): Projector {
  const { lat_0 = 0, lat_1 = 0, lat_2 = 0, k_0 = 1 } = parameters;
  const [origin, first, second] = [lat_0, lat_1, lat_2].map((latitude) => {
    const position = new Position();
    position.setDegrees(0, latitude);
    const around = position.u / Math.sqrt(1 - e2 * position.w ** 2);
    return { around, isometric: Math.abs(latitude) === 90 ? latitude * Infinity : isometricLatitude(position, e2) };
  });
  const cone =
    Math.abs(lat_1 - lat_2) < 1e-8
      ? Math.sin(lat_1 * RADIANS_PER_DEGREE)
      : Math.log(first.around / second.around) / (second.isometric - first.isometric);
  // Distances from the apex have the sign of the cone.
  const atEquator = ((k_0 * radius * first.around) / cone) * Math.exp(cone * first.isometric);
  const apex = atEquator * Math.exp(-cone * origin.isometric);
  return {
    project(position) {
      const angle = cone * Math.atan2(position.v, position.u);
      const isFarPole = position.w * Math.sign(cone) === -1;
      const distance = isFarPole ? Number.NaN : atEquator * Math.exp(-cone * isometricLatitude(position, e2));
      position.x = distance * Math.sin(angle);
      position.y = apex - distance * Math.cos(angle);
    },
    unproject(position) {
      const x = position.x / atEquator;
      const y = (apex - position.y) / atEquator;
      const longitude = Math.atan2(x, y) / cone;
      // The tangent of half the angle from the nearer pole of the cone.
      const t = Math.exp(Math.log(x * x + y * y) / (2 * Math.abs(cone)));
      const across = Math.abs(longitude) <= Math.PI + 1e-9 ? (2 * t) / (1 + t * t) : Number.NaN;
      position.u = across * Math.cos(longitude);
      position.v = across * Math.sin(longitude);
      position.w = (Math.sign(cone) * (1 - t * t)) / (1 + t * t);
      fromConformalSphere(position, e2);
    },
  };
}
