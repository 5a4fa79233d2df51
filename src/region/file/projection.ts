// A CRS in the terms that GRASS keeps with a region.
import type { Crs } from '../../crs/crs.ts';
import { ellipsoidName, namesOfDatum } from '../../crs/datums.ts';
import type { Definition } from '../../crs/definition.ts';
import { crsToText, definitionOf, describeCrs } from '../../crs/resolve.ts';
import { type Ellipsoid, WGS84_ELLIPSOID } from '../geodesic.ts';
import { type GrassProjection, PROJ } from './grass-region.ts';

const NAMES: Readonly<Record<number, string>> = {
  [PROJ.xy]: 'x,y',
  [PROJ.utm]: 'UTM',
  [PROJ.latLon]: 'Latitude-Longitude',
};

/** Negative in the south. */
function utmZone({ projection, unit }: Definition): number | undefined {
  const { lon_0 = 0, lat_0, k_0, x_0, y_0 = 0 } = projection?.parameters ?? {};
  const zone = (lon_0 + 183) / 6;
  const isUtm = projection?.method === 'tmerc' && !lat_0 && k_0 === 0.9996 && x_0 === 5e5 && unit?.size === 1;
  if (!isUtm || !Number.isInteger(zone)) return undefined;
  return y_0 === 0 ? zone : y_0 === 1e7 ? -zone : undefined;
}

export function projectionOf(crs: Crs | null): GrassProjection {
  const definition = crs ? definitionOf(crs) : {};
  if (!definition.datum && !definition.epsg) return { proj: PROJ.xy, zone: 0, crs };
  if (definition.datum && !definition.projection) return { proj: PROJ.latLon, zone: 0, crs };
  const zone = utmZone(definition);
  return { proj: zone ? PROJ.utm : PROJ.other, zone: zone ?? 0, crs };
}

export interface DescribedProjection {
  readonly name: string;
  readonly datum?: string;
  readonly ellipsoidName?: string;
  readonly ellipsoid: Ellipsoid;
  readonly crs?: string;
}

export function describeProjection({ proj, crs }: GrassProjection): DescribedProjection {
  const { name, datum } = crs ? definitionOf(crs) : ({} as Definition);
  const described = {
    name: NAMES[proj] ?? name ?? describeCrs(crs),
    ellipsoid: WGS84_ELLIPSOID,
    crs: crs ? crsToText(crs) : undefined,
  };
  if (!datum) return described;
  const { radius, inverseFlattening } = datum;
  return {
    ...described,
    datum: namesOfDatum(datum).crs.toLowerCase().replace(/\W/g, ''),
    ellipsoidName: ellipsoidName(datum)?.toLowerCase() ?? `a=${radius} rf=${inverseFlattening}`,
    ellipsoid: { radius, flattening: inverseFlattening && 1 / inverseFlattening },
  };
}
