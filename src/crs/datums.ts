import type { Datum } from './definition.ts';
import { registryEntry } from './tables.ts';

type Shape = Pick<Datum, 'radius' | 'inverseFlattening'>;

const shape = (radius: number, inverseFlattening: number): Shape => ({ radius, inverseFlattening });

export function shapeOfAxes(radius: number, polarRadius: number): Shape {
  return shape(radius, radius === polarRadius ? 0 : radius / (radius - polarRadius));
}

/** Under PROJ's names. */
export const ELLIPSOIDS: Readonly<Record<string, Shape>> = {
  WGS84: shape(6378137, 298.257223563),
  GRS80: shape(6378137, 298.257222101),
  WGS66: shape(6378145, 298.25),
  WGS72: shape(6378135, 298.26),
  GRS67: shape(6378160, 298.247167427),
  airy: shape(6377563.396, 299.3249646),
  mod_airy: shapeOfAxes(6377340.189, 6356034.446),
  aust_SA: shape(6378160, 298.25),
  bessel: shape(6377397.155, 299.1528128),
  bess_nam: shape(6377483.865, 299.1528128),
  clrk66: shapeOfAxes(6378206.4, 6356583.8),
  clrk80: shape(6378249.145, 293.4663),
  clrk80ign: shapeOfAxes(6378249.2, 6356515),
  evrst30: shape(6377276.345, 300.8017),
  evrst48: shape(6377304.063, 300.8017),
  evrst69: shape(6377295.664, 300.8017),
  evrstSS: shape(6377298.556, 300.8017),
  helmert: shape(6378200, 298.3),
  intl: shape(6378388, 297),
  krass: shape(6378245, 298.3),
  sphere: shape(6370997, 0),
};

export const NO_SHIFT: readonly number[] = [0, 0, 0, 0, 0, 0, 0];
export const WGS84_CODE = 4326;
export const WGS84: Datum = { ...ELLIPSOIDS.WGS84, code: WGS84_CODE, primeMeridian: 0 };

/** The names of its geographic CRS and of itself. */
export function namesOfDatum({ code, name = 'unknown' }: Datum): { crs: string; datum: string } {
  const [crs = name, datum] = registryEntry('geographic', code) ?? [];
  return { crs, datum: registryEntry('datum', datum)?.[0] ?? name };
}

/** Tight enough to tell GRS 1980 from WGS 84. */
export function isSameShape(a: Shape, b: Shape): boolean {
  return Math.abs(a.radius - b.radius) < 1e-3 && Math.abs(a.inverseFlattening - b.inverseFlattening) < 1e-6;
}

export function ellipsoidName(datum: Shape): string | undefined {
  return Object.keys(ELLIPSOIDS).find((name) => isSameShape(ELLIPSOIDS[name], datum));
}

export function toShift(numbers: readonly number[]): number[] | undefined {
  const isShift = [3, 7].includes(numbers.length) && numbers.every(Number.isFinite);
  return isShift ? NO_SHIFT.map((_, at) => numbers[at] ?? 0) : undefined;
}
