// What a CRS means, whichever way it was spelt. Angles are in degrees and lengths in metres.
import { PointbinError } from '../base/errors.ts';
import type { Unit } from './units.ts';

export interface Datum {
  /** The EPSG code of the usual geographic CRS on it. */
  readonly code?: number;
  readonly name?: string;
  readonly radius: number;
  /** 0 for a sphere. */
  readonly inverseFlattening: number;
  readonly primeMeridian: number;
  /** The file's own way to WGS 84: the seven numbers of PROJ's `towgs84`, or the files of its `nadgrids`. */
  readonly shift?: readonly number[];
  readonly grids?: readonly string[];
}

/** What heights are measured from, and in. Any of it may be unknown. */
export interface Vertical {
  readonly epsg?: number;
  readonly name?: string;
  /** The EPSG code of its datum, or "ellipsoid" for that of the horizontal CRS. */
  readonly level?: number | 'ellipsoid';
  /** The name of a datum that has no code. */
  readonly levelName?: string;
  /** The files of PROJ's `geoidgrids`, for a datum that has no code. */
  readonly grids?: readonly string[];
  readonly unit?: Unit;
  readonly isDepth?: boolean;
  /** No file said this: it is the unit of the CRS that the points were reprojected from. It is never written. */
  readonly isAssumed?: boolean;
}

export interface Projection {
  /** PROJ's name for it, or its own if we know none. */
  readonly method: string;
  /** Under PROJ's names, or their own if the method is not known; without those that have their default. */
  readonly parameters: Readonly<Record<string, number>>;
  /** Terms of a PROJ string that are not numbers, such as "no_uoff" and "axis=wsu". */
  readonly terms: readonly string[];
}

export interface Definition {
  readonly name?: string;
  readonly epsg?: number;
  /** Absent in a local system, of which only the unit is known. */
  readonly datum?: Datum;
  /** Absent in a geographic or a local system. */
  readonly projection?: Projection;
  readonly unit?: Unit;
  readonly vertical?: Vertical;
}

/** The projection has this one cone, which files round in several ways. */
const KROVAK_CONE = { alpha: 30.2881397527778, lat_pseudo: 78.5 };

export function badCrs(problem: string): PointbinError {
  return new PointbinError('CRS', problem);
}

export function defaultOf(parameter: string): number {
  return parameter === 'k_0' ? 1 : 0;
}

export function isLengthParameter(parameter: string): boolean {
  return /^[xyh]_0$|easting|northing|height/i.test(parameter);
}

export function isScaleParameter(parameter: string): boolean {
  return /^k_0$|scal/i.test(parameter);
}

export function isGeographicDefinition({ datum, projection }: Definition): boolean {
  return datum !== undefined && projection === undefined;
}

/** One form for each projection, so that two spellings of it compare equal. */
export function projectionFrom(name: string, given: Record<string, number>, terms: string[] = []): Projection {
  const { zone, k, lonc, azi, ...parameters } = given;
  let method = name === 'etmerc' ? 'tmerc' : name;
  if (k !== undefined) parameters.k_0 = k;
  if (lonc !== undefined) parameters.lon_0 = lonc;
  if (azi !== undefined) parameters.alpha = azi;
  if (method === 'ups') {
    const lat_0 = terms.includes('south') ? -90 : 90;
    return projectionFrom('stere', { lat_0, k_0: 0.994, x_0: 2e6, y_0: 2e6 });
  }
  if (method === 'utm') {
    if (!(zone >= 1 && zone <= 60)) throw badCrs('a UTM projection needs a zone from 1 to 60');
    const south = { y_0: terms.includes('south') ? 1e7 : 0 };
    return projectionFrom('tmerc', { lon_0: 6 * zone - 183, k_0: 0.9996, x_0: 5e5, ...south });
  }
  if (method === 'somerc') [method, parameters.alpha] = ['omerc', 90];
  if (method === 'omerc') parameters.gamma ??= parameters.alpha;
  if (method.endsWith('krovak')) Object.assign(parameters, KROVAK_CONE);
  if (['merc', 'cea', 'eqc'].includes(method)) {
    parameters.lat_ts = parameters.lat_ts || parameters.lat_1 || 0;
    parameters.lat_1 = 0;
  }
  if (method === 'lcc') {
    parameters.lat_1 ??= parameters.lat_0 ?? 0;
    if (parameters.lat_2 === undefined) parameters.lat_0 ??= parameters.lat_1;
    parameters.lat_2 ??= parameters.lat_1;
  }
  if (method === 'stere' && Math.abs(parameters.lat_ts) === 90) parameters.lat_ts = 0;
  const isSet = ([key, value]: [string, number]): boolean => value !== undefined && value !== defaultOf(key);
  return { method, parameters: Object.fromEntries(Object.entries(parameters).filter(isSet)), terms };
}
