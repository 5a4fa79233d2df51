// Between an ellipsoid and the sphere that has its angles. Their isometric latitudes differ by e atanh(e sin(latitude)),
// which is so small on the earth that short series give it to the last bit.
import type { Position } from './position.ts';

/** The series hold up to this squared eccentricity. */
export const FLATTEST = 0.012;

/** The hyperbolic tangent of that difference. */
function difference(e2: number, sine: number): number {
  const q = e2 * sine * sine;
  const d = e2 * sine * (1 + q * (1 / 3 + q * (1 / 5 + q * (1 / 7 + q * (1 / 9 + q * (1 / 11 + q / 13))))));
  return d * (1 - d * d * (1 / 3 - (d * d * 2) / 15));
}

/** Adds to the isometric latitude the number whose hyperbolic tangent is `t`. */
function slide(position: Position, t: number): void {
  const scale = 1 / (1 + position.w * t);
  const across = Math.sqrt(1 - t * t) * scale;
  position.u *= across;
  position.v *= across;
  position.w = (position.w + t) * scale;
}

export function toConformalSphere(position: Position, e2: number): void {
  slide(position, -difference(e2, position.w));
}

export function fromConformalSphere(position: Position, e2: number): void {
  const { w } = position;
  const slope = e2 * (1 - w * w);
  const gain = 1 / (1 - slope);
  let t = difference(e2, w) * gain;
  // Newton's method with a fixed slope gains four digits a round.
  for (let round = 0; round < 3; round++) t += (difference(e2, (w + t) / (1 + w * t)) - t) * gain;
  slide(position, t);
}
