// A projection as files and the registry spell it: the name of a method, and named parameters.
import { type Projection, projectionFrom } from './definition.ts';
import { type Method, methodNamed } from './methods.ts';
import { foldName } from './tables.ts';

/** PROJ's name for each parameter, by a pattern for its folded names. The first match wins. */
const PARAMETERS: readonly (readonly [string, RegExp])[] = [
  ['x_0', /easting/],
  ['y_0', /northing/],
  ['h_0', /height$/],
  ['k_0', /^(scalefactor|ellipsoidscalingfactor)/],
  ['lat_2', /^(standardparallel2|latitudeof2ndstandardparallel)$/],
  ['lat_1', /^(standardparallel1|latitudeof(1st)?standardparallel)$/],
  ['alpha', /^azimuth/],
  ['gamma', /^(rectifiedgridangle|anglefromrectified|xyplanerotation)/],
  ['lat_0', /^latitudeof(?!pseudo)/],
  ['lon_0', /^(longitudeof|centralmeridian)/],
];

/** A method with the parameters of a file, which has one name for a pole's latitude and for that of true scale. */
export function projectionOfMethod({ proj, wkt, terms = [] }: Method, given: Record<string, number>): Projection {
  if (wkt !== 'Polar_Stereographic') return projectionFrom(proj, given, [...terms]);
  const { lat_1, lat_ts, lat_0 = 90, ...others } = given;
  const latitude = lat_1 ?? lat_ts ?? lat_0;
  return projectionFrom(proj, { ...others, lat_0: latitude < 0 ? -90 : 90, lat_ts: latitude });
}

/** `axes` are the initials of the directions of x and y. */
export function withAxes(projection: Projection, axes: string | undefined): Projection {
  if (!axes || !/^([ew][ns]|[ns][ew])$/.test(axes)) return projection;
  const isPlain = axes === 'en' || axes === 'ne';
  // The name of the South African method outranks the axes that some writers give everything.
  if (isPlain && projection.method === 'tmerc') return projection;
  const terms = projection.terms.filter((term) => !term.startsWith('axis='));
  return { ...projection, terms: isPlain ? terms : [...terms, `axis=${axes}u`] };
}

/** Values are in degrees and metres. */
export function projectionSpelt(name: string, spelt: readonly (readonly [string, number])[]): Projection {
  const method = methodNamed(name);
  if (!method) return { method: name, parameters: Object.fromEntries(spelt), terms: [] };
  const parameters: Record<string, number> = {};
  for (const [parameter, value] of spelt) {
    const folded = foldName(parameter);
    const key =
      method.parameters.find(([, own]) => foldName(own) === folded) ??
      PARAMETERS.find(([, pattern]) => pattern.test(folded));
    if (key) parameters[key[0]] = value;
  }
  // Esri turns axes about by a negative scale, and Krovak's by a rotation.
  if (method.proj === 'tmerc' && parameters.k_0 < 0) {
    return projectionFrom('tmerc', { ...parameters, k_0: -parameters.k_0 }, ['axis=wsu']);
  }
  if (method.proj === 'krovak') {
    return projectionFrom('krovak', { ...parameters, gamma: 0 }, parameters.gamma === 0 ? ['axis=swu'] : []);
  }
  return projectionOfMethod(method, parameters);
}
