// Krüger's series in the third flattening, to the sixth order: good to nanometres within 4,000 km of the meridian.
import { fromConformalSphere, toConformalSphere } from './conformal.ts';
import { Position, type Projector, RADIANS_PER_DEGREE } from './position.ts';

/** Row k has the factors of n^k, n^(k+1), ... in the term of sin(2kζ). */
const TO_MAP = [
  [1 / 2, -2 / 3, 5 / 16, 41 / 180, -127 / 288, 7891 / 37800],
  [13 / 48, -3 / 5, 557 / 1440, 281 / 630, -1983433 / 1935360],
  [61 / 240, -103 / 140, 15061 / 26880, 167603 / 181440],
  [49561 / 161280, -179 / 168, 6601661 / 7257600],
  [34729 / 80640, -3418889 / 1995840],
  [212378941 / 319334400],
];
const TO_SPHERE = [
  [-1 / 2, 2 / 3, -37 / 96, 1 / 360, 81 / 512, -96199 / 604800],
  [-1 / 48, -1 / 15, 437 / 1440, -46 / 105, 1118711 / 3870720],
  [-17 / 480, 37 / 840, 209 / 4480, -5569 / 90720],
  [-4397 / 161280, 11 / 504, 830251 / 7257600],
  [-4583 / 161280, 108847 / 3991680],
  [-20648693 / 638668800],
];
/** In radii from the meridian. Farther out the series diverge, and PROJ stops too. */
const WIDEST = 2.6234;

/** With ζ = y + ix, sets x and y to the sum of the terms. It takes the sine and cosine of y, and the hyperbolic ones of x. */
function sumTerms(terms: Float64Array, position: Position, sin: number, cos: number, sinh: number, cosh: number): void {
  const sin2 = 2 * sin * cos;
  const cos2 = cos * cos - sin * sin;
  const sinh2 = 2 * sinh * cosh;
  const cosh2 = cosh * cosh + sinh * sinh;
  // Clenshaw's recurrence, in complex numbers.
  const factorRe = 2 * cos2 * cosh2;
  const factorIm = -2 * sin2 * sinh2;
  let re = 0;
  let im = 0;
  let lastRe = 0;
  let lastIm = 0;
  for (let k = terms.length - 1; k >= 0; k--) {
    const nextRe = factorRe * re - factorIm * im - lastRe + terms[k];
    const nextIm = factorRe * im + factorIm * re - lastIm;
    lastRe = re;
    lastIm = im;
    re = nextRe;
    im = nextIm;
  }
  position.y = sin2 * cosh2 * re - cos2 * sinh2 * im;
  position.x = sin2 * cosh2 * im + cos2 * sinh2 * re;
}

/** About the meridian of longitude 0. */
export function transverseMercator(
  radius: number,
  e2: number,
  { lat_0 = 0, k_0 = 1 }: Readonly<Record<string, number>>,
): Projector {
  const n = e2 / (1 + Math.sqrt(1 - e2)) ** 2;
  const [toMap, toSphere] = [TO_MAP, TO_SPHERE].map((rows) =>
    Float64Array.from(rows, (row, k) => row.reduce((sum, factor, at) => sum + factor * n ** (k + 1 + at), 0)),
  );
  const scale = ((k_0 * radius) / (1 + n)) * (1 + n ** 2 / 4 + n ** 4 / 64 + n ** 6 / 256);

  function fromEquator(position: Position): void {
    toConformalSphere(position, e2);
    const { u, v, w } = position;
    const cosh = 1 / Math.sqrt(u * u + w * w);
    sumTerms(toMap, position, w * cosh, u * cosh, v * cosh, cosh);
    const x = position.x + Math.log((1 + v) * cosh);
    position.x = Math.abs(x) <= WIDEST ? x * scale : Number.NaN;
    position.y = (position.y + Math.atan2(w, u)) * scale;
  }

  const origin = new Position();
  [origin.u, origin.v, origin.w] = [Math.cos(lat_0 * RADIANS_PER_DEGREE), 0, Math.sin(lat_0 * RADIANS_PER_DEGREE)];
  fromEquator(origin);
  return {
    project(position) {
      fromEquator(position);
      position.y -= origin.y;
    },
    unproject(position) {
      const x = position.x / scale;
      const y = (position.y + origin.y) / scale;
      const exp = Math.exp(x);
      sumTerms(toSphere, position, Math.sin(y), Math.cos(y), (exp - 1 / exp) / 2, (exp + 1 / exp) / 2);
      const grown = Math.exp(x + position.x);
      const sech = Math.abs(x) <= WIDEST && Math.abs(y) <= Math.PI ? 2 / (grown + 1 / grown) : Number.NaN;
      position.u = Math.cos(y + position.y) * sech;
      position.v = ((grown - 1 / grown) / 2) * sech;
      position.w = Math.sin(y + position.y) * sech;
      fromConformalSphere(position, e2);
    },
  };
}
