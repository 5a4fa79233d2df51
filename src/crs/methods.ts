// The projection methods, under the names and numbers that PROJ, WKT and GeoTIFF give them.
import type { Projection } from './definition.ts';
import { foldName } from './tables.ts';

/** A parameter: PROJ's name, WKT 1's name, and its GeoKey. */
type Parameter = readonly [proj: string, wkt: string, geoKey: number];

export interface Method {
  readonly proj: string;
  /** Its name in WKT 1. */
  readonly wkt: string;
  /** Its other names, folded. */
  readonly aliases?: RegExp;
  readonly geoTiff?: number;
  readonly parameters: readonly Parameter[];
  readonly terms?: readonly string[];
  /** Where PROJ has one name for several methods: whether a projection is this one. The first match wins. */
  readonly applies?: (projection: Projection) => boolean;
}

const FALSE_XY: Parameter[] = [
  ['x_0', 'false_easting', 3082],
  ['y_0', 'false_northing', 3083],
];
const MERIDIAN: Parameter = ['lon_0', 'central_meridian', 3080];
const SCALE: Parameter = ['k_0', 'scale_factor', 3092];
const TRUE_SCALE: Parameter = ['lat_ts', 'standard_parallel_1', 3078];
const PARALLELS: Parameter[] = [
  ['lat_1', 'standard_parallel_1', 3078],
  ['lat_2', 'standard_parallel_2', 3079],
];
const ORIGIN: Parameter[] = [['lat_0', 'latitude_of_origin', 3081], MERIDIAN, ...FALSE_XY];
const CENTRE: Parameter[] = [
  ['lat_0', 'latitude_of_center', 3089],
  ['lon_0', 'longitude_of_center', 3088],
  ...FALSE_XY,
];
const OBLIQUE: Parameter[] = [
  ...CENTRE,
  ['alpha', 'azimuth', 3094],
  ['gamma', 'rectified_grid_angle', 3096],
  ['k_0', 'scale_factor', 3093],
];
const WORLD: Parameter[] = [['lon_0', 'central_meridian', 3088], ...FALSE_XY];
const POLE: Parameter[] = [['lon_0', 'central_meridian', 3095], ...FALSE_XY, SCALE];

// WKT 1 has no names for some methods. PROJ then takes those of EPSG.
const NATURAL_ORIGIN: Parameter[] = [
  ['lat_0', 'Latitude of natural origin', 0],
  ['lon_0', 'Longitude of natural origin', 0],
  ['x_0', 'False easting', 0],
  ['y_0', 'False northing', 0],
];
const FALSE_ORIGIN: Parameter[] = [
  ['lat_0', 'Latitude of false origin', 0],
  ['lon_0', 'Longitude of false origin', 0],
  ['x_0', 'Easting at false origin', 0],
  ['y_0', 'Northing at false origin', 0],
];
const TURNED: Parameter[] = [...CENTRE, ['alpha', 'azimuth', 3094], ['k_0', 'scale_factor', 3093]];
const KROVAK: Parameter[] = [...TURNED, ['lat_pseudo', 'pseudo_standard_parallel_1', 0]];
const MODIFIED_KROVAK: Parameter[] = [
  ['lat_0', 'Latitude of projection centre', 0],
  ['lon_0', 'Longitude of origin', 0],
  ['alpha', 'Co-latitude of cone axis', 0],
  ['lat_pseudo', 'Latitude of pseudo standard parallel', 0],
  ['k_0', 'Scale factor on pseudo standard parallel', 0],
  ...NATURAL_ORIGIN.slice(2),
];

const hasTerm = (term: string): Partial<Method> => ({ terms: [term], applies: ({ terms }) => terms.includes(term) });

function method(
  proj: string,
  wkt: string,
  geoTiff: number | undefined,
  parameters: Parameter[],
  more: Partial<Method> = {},
): Method {
  return { proj, wkt, geoTiff, parameters, ...more };
}

const METHODS: readonly Method[] = [
  method('tmerc', 'Transverse_Mercator_South_Orientated', 27, [...ORIGIN, SCALE], hasTerm('axis=wsu')),
  method('tmerc', 'Transverse_Mercator', 1, [...ORIGIN, SCALE], {
    aliases: /^(gausskruger|transversemercator(3d|complex))$/,
  }),
  method('lcc', 'Lambert_Conformal_Conic_1SP', 9, [...ORIGIN, SCALE], {
    aliases: /^lambertconicconformal1sp$/,
    applies: ({ parameters: { lat_0, lat_1, lat_2 } }) => lat_0 === lat_1 && lat_0 === lat_2,
  }),
  method(
    'lcc',
    'Lambert Conic Conformal (1SP variant B)',
    undefined,
    [['lat_1', 'Latitude of natural origin', 0], ['k_0', 'Scale factor at natural origin', 0], ...FALSE_ORIGIN],
    {
      applies: ({ parameters: { lat_1, lat_2, k_0 } }) => lat_1 === lat_2 && k_0 !== undefined,
    },
  ),
  method(
    'lcc',
    'Lambert Conic Conformal (2SP Michigan)',
    undefined,
    [
      ...FALSE_ORIGIN,
      ['lat_1', 'Latitude of 1st standard parallel', 0],
      ['lat_2', 'Latitude of 2nd standard parallel', 0],
      ['k_0', 'Ellipsoid scaling factor', 0],
    ],
    {
      applies: ({ parameters }) => 'k_0' in parameters,
    },
  ),
  method(
    'lcc',
    'Lambert_Conformal_Conic_2SP',
    8,
    [
      ...PARALLELS,
      ['lat_0', 'latitude_of_origin', 3085],
      ['lon_0', 'central_meridian', 3084],
      ['x_0', 'false_easting', 3086],
      ['y_0', 'false_northing', 3087],
    ],
    { aliases: /^lambertcon(icconformal2sp|formalconic)$/ },
  ),
  method(
    'aea',
    'Albers_Conic_Equal_Area',
    11,
    [...PARALLELS, ['lat_0', 'latitude_of_center', 3081], ['lon_0', 'longitude_of_center', 3080], ...FALSE_XY],
    {
      aliases: /^albers(equalarea)?$/,
    },
  ),
  method('merc', 'Mercator_2SP', 7, [TRUE_SCALE, MERIDIAN, ...FALSE_XY], {
    aliases: /^mercator(variantb)?$/,
    applies: ({ parameters }) => 'lat_ts' in parameters,
  }),
  method('merc', 'Mercator_1SP', 7, [...ORIGIN, SCALE], { aliases: /^mercatorvarianta$/ }),
  method('webmerc', 'Popular_Visualisation_Pseudo_Mercator', undefined, [MERIDIAN, ...FALSE_XY], {
    aliases: /^mercatorauxiliarysphere$/,
  }),
  method('stere', 'Polar_Stereographic', 15, [['lat_ts', 'latitude_of_origin', 3081], ...POLE], {
    aliases: /^(polarstereographicvariant[ab]|stereographic(north|south)pole)$/,
    applies: ({ parameters }) => 'lat_ts' in parameters,
  }),
  method('stere', 'Polar_Stereographic', 15, [['lat_0', 'latitude_of_origin', 3081], ...POLE], {
    applies: ({ parameters }) => Math.abs(parameters.lat_0) === 90,
  }),
  method('stere', 'Stereographic', 14, [['lat_0', 'latitude_of_origin', 3089], ...WORLD, SCALE]),
  method('sterea', 'Oblique_Stereographic', 16, [...ORIGIN, SCALE], { aliases: /^doublestereographic$/ }),
  method('omerc', 'Hotine_Oblique_Mercator', 3, OBLIQUE, {
    ...hasTerm('no_uoff'),
    aliases: /^(hotineobliquemercator(varianta|azimuthnaturalorigin)|rectifiedskeworthomorphicnaturalorigin)$/,
  }),
  method('omerc', 'Hotine_Oblique_Mercator_Azimuth_Center', 9815, OBLIQUE, {
    aliases: /^(hotineobliquemercatorvariantb|obliquemercator|rectifiedskeworthomorphiccenter)$/,
  }),
  method('labrd', 'Laborde_Oblique_Mercator', undefined, TURNED),
  method('col_urban', 'Colombia Urban', undefined, [...NATURAL_ORIGIN, ['h_0', 'Projection plane origin height', 0]], {
    aliases: /^igacplanocartesiano$/,
  }),
  method('laea', 'Lambert Azimuthal Equal Area (Spherical)', undefined, NATURAL_ORIGIN, hasTerm('R_A')),
  method('aeqd', 'Guam Projection', undefined, NATURAL_ORIGIN, hasTerm('guam')),
  method('cass', 'Hyperbolic Cassini-Soldner', undefined, NATURAL_ORIGIN, hasTerm('hyperbolic')),
  method('ortho', 'Local Orthographic', undefined, TURNED, {
    aliases: /^local$/,
    applies: ({ parameters }) => 'alpha' in parameters || 'k_0' in parameters,
  }),
  method('laea', 'Lambert_Azimuthal_Equal_Area', 10, CENTRE),
  method('aeqd', 'Azimuthal_Equidistant', 12, CENTRE, { aliases: /^modifiedazimuthalequidistant$/ }),
  method('eqdc', 'Equidistant_Conic', 13, [...PARALLELS, ...ORIGIN]),
  method('eqc', 'Equirectangular', 17, [TRUE_SCALE, ['lat_0', 'latitude_of_origin', 3089], ...WORLD], {
    aliases: /^(equidistantcylindrical(spherical)?|platecarree)$/,
  }),
  method('cea', 'Cylindrical_Equal_Area', 28, [TRUE_SCALE, MERIDIAN, ...FALSE_XY], {
    aliases: /^(lambertcylindricalequalarea(spherical)?|behrmann)$/,
  }),
  method('cass', 'Cassini_Soldner', 18, ORIGIN, { aliases: /^cassini$/ }),
  method('poly', 'Polyconic', 22, ORIGIN, { aliases: /^americanpolyconic$/ }),
  method('nzmg', 'New_Zealand_Map_Grid', 26, ORIGIN),
  method('gnom', 'Gnomonic', 19, CENTRE),
  method('ortho', 'Orthographic', 21, [['lat_0', 'latitude_of_origin', 3089], ...WORLD]),
  method('mill', 'Miller_Cylindrical', 20, CENTRE),
  method('robin', 'Robinson', 23, WORLD),
  method('sinu', 'Sinusoidal', 24, WORLD),
  method('moll', 'Mollweide', undefined, WORLD),
  method('eqearth', 'Equal_Earth', undefined, WORLD),
  method('krovak', 'Krovak', undefined, KROVAK, { aliases: /^krovaknorthorientated$/ }),
  method('mod_krovak', 'Krovak Modified', undefined, MODIFIED_KROVAK, hasTerm('axis=swu')),
  method('mod_krovak', 'Krovak Modified (North Orientated)', undefined, MODIFIED_KROVAK),
];

export function methodOf(projection: Projection): Method | undefined {
  return METHODS.find(({ proj, applies }) => proj === projection.method && (applies?.(projection) ?? true));
}

export function methodNamed(name: string): Method | undefined {
  const folded = foldName(name);
  return METHODS.find(({ wkt, aliases }) => foldName(wkt) === folded || aliases?.test(folded));
}

export function methodNumbered(code: unknown): Method | undefined {
  return METHODS.find(({ geoTiff }) => geoTiff !== undefined && geoTiff === code);
}
