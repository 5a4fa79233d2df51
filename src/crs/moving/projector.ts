// Between the coordinates of a CRS, in its own unit and along its own axes, and the globe.
import { badCrs, type Datum, type Definition, type Projection } from '../definition.ts';
import { writeProjString } from '../proj-string.ts';
import { METRE } from '../units.ts';
import { FLATTEST } from './conformal.ts';
import { conformalConic } from './conformal-conic.ts';
import { type Projector, RADIANS_PER_DEGREE, squaredEccentricity } from './position.ts';
import { transverseMercator } from './transverse-mercator.ts';

export type MapPlane = Pick<Definition, 'projection' | 'unit'> & { readonly datum: Datum };

/** Nine in ten of the registry's systems use these two, and proj4js takes several times as long over them. */
const OWN = new Map([
  ['tmerc', transverseMercator],
  ['lcc', conformalConic],
]);
/** A tenth of a micrometre, so that degrees that no shift has moved come back as they were typed. */
const STEPS_PER_DEGREE = 1e12;

function angles({ primeMeridian }: Datum, degrees: number, westmost: number): Projector {
  const round = (angle: number): number => Math.round(angle * STEPS_PER_DEGREE) / STEPS_PER_DEGREE;
  return {
    project(position) {
      const longitude = round(position.longitude - primeMeridian);
      const turns = longitude === westmost + 360 ? 0 : Math.floor((longitude - westmost) / 360);
      position.x = round(longitude - 360 * turns) / degrees;
      position.y = round(position.latitude) / degrees;
    },
    unproject(position) {
      const longitude = position.x * degrees;
      const latitude = position.y * degrees;
      position.setDegrees(
        Math.abs(longitude) <= 540 && Math.abs(latitude) <= 90 ? longitude + primeMeridian : Number.NaN,
        latitude,
      );
    },
  };
}

function sphereOfSameArea(datum: Datum): Datum {
  const e = Math.sqrt(squaredEccentricity(datum.inverseFlattening));
  const share = e ? (1 + ((1 - e * e) * Math.atanh(e)) / e) / 2 : 1;
  return { ...datum, radius: datum.radius * Math.sqrt(share), inverseFlattening: 0 };
}

async function borrowed(datum: Datum, projection: Projection): Promise<Projector> {
  const { default: proj4 } = await import('proj4');
  // The axes are turned by the caller.
  const terms = projection.terms.filter((term) => !/^(axis=|R_A$)/.test(term));
  const figure = projection.terms.includes('R_A') ? sphereOfSameArea(datum) : datum;
  const text = writeProjString({ datum: { ...figure, primeMeridian: 0 }, projection: { ...projection, terms } });
  let map: InstanceType<typeof proj4.Proj>;
  try {
    map = new proj4.Proj(text);
  } catch {
    throw badCrs(`points cannot be reprojected with "${text}"; check the parameters of the projection`);
  }
  // Outside its domain, proj4js throws for some projections and returns nothing or NaN for others.
  const attempt = (direction: 'forward' | 'inverse', x: number, y: number): { x: number; y: number } => {
    try {
      return map[direction]({ x, y }) || { x: Number.NaN, y: Number.NaN };
    } catch {
      return { x: Number.NaN, y: Number.NaN };
    }
  };
  return {
    project(position) {
      const { x, y } = attempt(
        'forward',
        position.longitude * RADIANS_PER_DEGREE,
        position.latitude * RADIANS_PER_DEGREE,
      );
      position.x = x;
      position.y = y;
    },
    unproject(position) {
      const { x, y } = attempt('inverse', position.x, position.y);
      position.setDegrees(
        Math.abs(y) <= Math.PI / 2 + 1e-12 ? x / RADIANS_PER_DEGREE : Number.NaN,
        y / RADIANS_PER_DEGREE,
      );
    },
  };
}

/** Longitudes come out from `westmost` on. */
export async function createProjector(
  { datum, projection, unit = METRE }: MapPlane,
  westmost = -180,
): Promise<Projector> {
  if (!projection) return angles(datum, unit.size, westmost);
  const e2 = squaredEccentricity(datum.inverseFlattening);
  const own = e2 >= 0 && e2 <= FLATTEST ? OWN.get(projection.method) : undefined;
  const { project, unproject } = own ? own(datum.radius, e2, projection.parameters) : await borrowed(datum, projection);
  const { lon_0 = 0, x_0 = 0, y_0 = 0 } = own ? projection.parameters : {};
  const meridian = (lon_0 + datum.primeMeridian) * RADIANS_PER_DEGREE;
  const [cos, sin] = [Math.cos(meridian), Math.sin(meridian)];
  const isSwapped = projection.terms.includes('axis=swu');
  const metres = isSwapped || projection.terms.includes('axis=wsu') ? -unit.size : unit.size;
  return {
    project(position) {
      position.turn(cos, -sin);
      project(position);
      const x = (position.x + x_0) / metres;
      const y = (position.y + y_0) / metres;
      position.x = isSwapped ? y : x;
      position.y = isSwapped ? x : y;
    },
    unproject(position) {
      const { x, y } = position;
      position.x = (isSwapped ? y : x) * metres - x_0;
      position.y = (isSwapped ? x : y) * metres - y_0;
      unproject(position);
      position.turn(cos, sin);
    },
  };
}
