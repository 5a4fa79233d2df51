// Whether two definitions put a coordinate in the same place.
import { isSameShape, NO_SHIFT, WGS84_CODE } from './datums.ts';
import { type Datum, type Definition, defaultOf, isLengthParameter, isScaleParameter } from './definition.ts';
import { canonicalCode, crsOfCode } from './epsg.ts';
import { listedShiftsToWgs84 } from './routes/listed.ts';
import { codeNamed } from './tables.ts';
import { isSameSize } from './units.ts';

/** Within about a centimetre on the ground. */
function isCloseParameter(parameter: string, a = defaultOf(parameter), b = defaultOf(parameter)): boolean {
  if (isScaleParameter(parameter)) return Math.abs(a - b) <= 1e-8;
  if (isLengthParameter(parameter)) return Math.abs(a - b) <= 0.01;
  return Math.abs(((Math.abs(a - b) + 180) % 360) - 180) <= 1e-7;
}

/** Without the choices that a spelling has: the order of parallels, and Mercator's scale or its parallel. */
function plainParameters({ projection, datum }: Definition): Record<string, number> {
  const { lat_1 = 0, lat_2 = 0, ...others } = projection?.parameters ?? {};
  if (projection?.method === 'merc' && others.lat_ts) {
    const flattening = datum?.inverseFlattening ? 1 / datum.inverseFlattening : 0;
    const tangent = (1 - flattening) * Math.tan((others.lat_ts * Math.PI) / 180);
    Object.assign(others, { lat_ts: 0, k_0: 1 / Math.hypot(1, tangent) });
  }
  return { ...others, lat_1: Math.min(lat_1, lat_2), lat_2: Math.max(lat_1, lat_2) };
}

function isSameProjection(one: Definition, other: Definition): boolean {
  const [a, b] = [one.projection, other.projection];
  if (!a || !b) return a === b;
  const [first, second] = [plainParameters(one), plainParameters(other)];
  const isSameMethod = a.method === b.method && `${a.terms.toSorted()}` === `${b.terms.toSorted()}`;
  return (
    isSameMethod && Object.keys({ ...first, ...second }).every((key) => isCloseParameter(key, first[key], second[key]))
  );
}

/** Files quote different surveys of one datum's shift, and any of them is that datum's. */
function shiftsOf({ code, shift }: Datum): (readonly number[])[] {
  const listed = code === WGS84_CODE ? [NO_SHIFT] : code ? listedShiftsToWgs84(code) : [];
  return shift ? [shift, ...listed] : listed;
}

/** As far as can be told: a datum that says less than the other, and contradicts it in nothing, is the same. */
export function isSameDatum(a: Datum, b: Datum): boolean {
  if (a.code && b.code) return a.code === b.code;
  if (!isSameShape(a, b) || Math.abs(a.primeMeridian - b.primeMeridian) > 1e-7) return false;
  if (a.grids || b.grids) return `${a.grids}` === `${b.grids}`;
  if (!(a.code ?? a.shift) || !(b.code ?? b.shift)) return true;
  const [first, second] = [shiftsOf(a), shiftsOf(b)];
  const isAmongSecond = (one: readonly number[]): boolean =>
    second.some((other) => one.every((value, at) => Math.abs(value - other[at]) < 1e-3));
  return first.length === 0 || second.length === 0 || first.some(isAmongSecond);
}

function isSameUnit({ unit: a }: Definition, { unit: b }: Definition): boolean {
  return !a || !b || isSameSize(a.size, b.size);
}

function isSameInFact(a: Definition, b: Definition): boolean {
  return isSameUnit(a, b) && (!a.datum || !b.datum || (isSameProjection(a, b) && isSameDatum(a.datum, b.datum)));
}

/** Whether its code says all of it, and no parameter or unit overrides that. */
export function isRegistered(definition: Definition): boolean {
  const registered = crsOfCode(definition.epsg);
  return registered !== undefined && isSameInFact(definition, registered);
}

/** The code of a definition that has none but has the name of one, as Esri's do, if they agree in everything. */
export function registeredCode(definition: Definition): number | undefined {
  const epsg = definition.projection && definition.datum?.code && codeNamed('projected', definition.name);
  return epsg && isRegistered({ ...definition, epsg }) ? epsg : undefined;
}

/** Heights are not compared. A local system fits any other that has its unit. */
export function isSameDefinition(a: Definition, b: Definition): boolean {
  // Of a code that is newer than our table, nothing else is known.
  const isOnlyCodes = a.epsg && b.epsg && !(a.datum && b.datum);
  if (isOnlyCodes && canonicalCode(a.epsg as number) !== canonicalCode(b.epsg as number)) return false;
  return isSameInFact(a, b);
}
