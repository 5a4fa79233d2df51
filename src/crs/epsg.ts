// The horizontal systems and datums of the EPSG registry.
import type { Datum, Definition, Projection } from './definition.ts';
import type { UseArea } from './routes/route.ts';
import { projectionSpelt, withAxes } from './spelt-projection.ts';
import { codeNamed, linkedEntry, registryEntry } from './tables.ts';
import { DEGREE, findAngle, findLength, METRE } from './units.ts';
import { verticalOfCode } from './vertical.ts';

/** Codes that were in use before the registry gave its own. */
const ALIASES: Readonly<Record<number, number>> = { 900913: 3857, 102100: 3857, 102113: 3857, 3785: 3857 };

export function canonicalCode(code: number): number {
  return ALIASES[code] ?? code;
}

export function datumOfCode(code: number | undefined): Datum | undefined {
  const entry = registryEntry('datum', code);
  if (!entry) return undefined;
  const [name, ellipsoid, meridian, home] = entry;
  const [, radius, inverseFlattening] = linkedEntry('ellipsoid', ellipsoid);
  return { code: home, name, radius, inverseFlattening, primeMeridian: linkedEntry('meridian', meridian)[1] };
}

function datumOfGeographic(code: number | undefined): Datum | undefined {
  return datumOfCode(registryEntry('geographic', code)?.[1]);
}

/** The code of the geographic CRS that has heights above the ellipsoid of a datum. */
export function solidCodeOf(datum: Datum | undefined): number | undefined {
  return registryEntry('datum', registryEntry('geographic', datum?.code)?.[1])?.[4] ?? undefined;
}

export function conversionOfCode(code: number | undefined): Projection | undefined {
  const entry = registryEntry('conversion', code);
  if (!entry) return undefined;
  const [method, ...parameters] = entry;
  const named = parameters.map(([parameter, value]) => [linkedEntry('parameter', parameter), value] as const);
  return projectionSpelt(linkedEntry('method', method), named);
}

function projectedOfCode(epsg: number): Definition | undefined {
  const [name, geographic, conversion, unit, axes] = registryEntry('projected', epsg) ?? [];
  const [datum, projection] = [datumOfGeographic(geographic), conversionOfCode(conversion)];
  return datum && projection && { name, epsg, datum, projection: withAxes(projection, axes), unit: findLength(unit) };
}

function geographicOfCode(epsg: number): Definition | undefined {
  const [name, datumCode, unit, dimensions] = registryEntry('geographic', epsg) ?? [];
  const datum = datumOfCode(datumCode);
  const flat = datum && { name, epsg, datum, unit: findAngle(unit) ?? DEGREE };
  return flat && dimensions === 3 ? { ...flat, epsg: datum.code, vertical: { level: 'ellipsoid', unit: METRE } } : flat;
}

export function areaOfCode(code: number | undefined): UseArea | undefined {
  return registryEntry('projected', code)?.[5] ?? registryEntry('geographic', code)?.[4];
}

/** A CRS with heights comes back with the code of its horizontal part. */
export function crsOfCode(given: number | undefined): Definition | undefined {
  if (!given) return undefined;
  const code = canonicalCode(given);
  const plain = projectedOfCode(code) ?? geographicOfCode(code);
  if (plain) return plain;
  const [horizontal, vertical] = registryEntry('compound', code) ?? [];
  const flat = crsOfCode(horizontal);
  return flat && { ...flat, vertical: verticalOfCode(vertical) };
}

interface Clues {
  /** The codes of the datum, of its geographic CRS, and of the CRS that it is part of. */
  readonly datum?: number;
  readonly geographic?: number;
  readonly whole?: number;
  readonly crsName?: string;
}

/** Finds a datum that a file has spelt out in the registry. A code or a name counts only if the figure agrees. */
export function identifyDatum(spelt: Datum, clues: Clues): Datum {
  const guesses = [
    () => datumOfGeographic(clues.geographic),
    () => datumOfCode(clues.datum),
    () => crsOfCode(clues.whole)?.datum,
    () => datumOfCode(codeNamed('datum', spelt.name)),
    () => datumOfGeographic(codeNamed('geographic', clues.crsName)),
    () => datumOfGeographic(codeNamed('geographic', spelt.name)),
  ];
  for (const guess of guesses) {
    const known = guess();
    // Writers round the figure, and take GRS 1980 and WGS 84 for each other.
    const fits =
      known &&
      Math.abs(known.radius - spelt.radius) < 0.01 &&
      Math.abs(known.inverseFlattening - spelt.inverseFlattening) < 1e-4 &&
      Math.abs(known.primeMeridian - spelt.primeMeridian) < 1e-6;
    if (fits) return { ...spelt, ...known };
  }
  return spelt;
}
