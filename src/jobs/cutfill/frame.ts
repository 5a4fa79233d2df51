// The one CRS and the one unit of height that surfaces are compared in.

import { PointbinError, type Warn } from '../../base/errors.ts';
import type { Crs } from '../../crs/crs.ts';
import { describeHeights } from '../../crs/heights.ts';
import { toCrs } from '../../crs/parse.ts';
import { crsFrom, definitionOf, describeCrs, isGeographic, isPlaced, sameCrs } from '../../crs/resolve.ts';
import { findLength, METRE, type Unit } from '../../crs/units.ts';
import { levelKey } from '../../crs/vertical.ts';
import { writeWkt } from '../../crs/wkt-write.ts';
import { requireSameCrs } from '../../points/cloud-crs.ts';
import { planTransform } from '../../points/transform.ts';
import type { Box } from '../../region/box.ts';
import type { GivenSurface } from './inputs.ts';
import type { CutFillSettings } from './options.ts';

export interface Frame {
  /** Without a vertical part: a difference is above no datum. */
  readonly crs: Crs | null;
  readonly unit: Unit | undefined;
  readonly heightUnit: Unit | undefined;
  readonly surfaces: readonly FramedSurface[];
}

export interface FramedSurface {
  readonly given: GivenSurface;
  /** Whether it has to be reprojected. */
  readonly isMoved: boolean;
  readonly bounds: Box;
  /** From its heights to the frame's. */
  readonly factor: number;
}

const SPELLINGS: readonly [RegExp, string][] = [
  [/^(us[ _-]?survey[ _-]?f(oo|ee)t|f(oo)?t[ _-]?us|us[ _-]?ft)$/, 'us-ft'],
  [/^(international )?f(oo|ee)t$/, 'ft'],
  [/^met(er|re)s?$/, 'm'],
  [/^centimet(er|re)s?$/, 'cm'],
  [/^millimet(er|re)s?$/, 'mm'],
];
/** The two feet differ by less, and files mix them up. */
const SAME_UNIT = 1e-5;

function statedUnit({ name, unit, crs }: GivenSurface, warn: Warn): Unit | undefined {
  const text = unit?.trim().toLowerCase();
  const own = text && findLength(SPELLINGS.find(([pattern]) => pattern.test(text))?.[1] ?? text);
  if (text && !own) warn(`${name}: its unit, "${unit}", is no length that is known here; set it with r-support`);
  return own || (crs ? definitionOf(crs).vertical?.unit : undefined);
}

function planeUnit(crs: Crs | null): Unit | undefined {
  return crs ? (isGeographic(crs) ? METRE : definitionOf(crs).unit) : undefined;
}

function withoutHeights(crs: Crs): Crs {
  const { vertical, ...plane } = definitionOf(crs);
  return vertical ? crsFrom({ wkt: writeWkt(plane) }) : crs;
}

function chooseCrs(surfaces: readonly GivenSurface[], { crs: given }: CutFillSettings, warn: Warn): Crs | null {
  const stated = surfaces.flatMap(({ crs }) => crs ?? []);
  const chosen =
    given === undefined ? (stated.find((one) => isPlaced(one) && !isGeographic(one)) ?? stated[0]) : toCrs(given);
  if (!chosen) return null;
  const remedy = 'give a `crs` that is true to scale there, such as the UTM zone';
  if (isGeographic(chosen))
    throw new PointbinError('CRS', `${describeCrs(chosen)} is in degrees, and volumes need lengths; ${remedy}`);
  if (/^(web)?merc$|^eqc$/.test(definitionOf(chosen).projection?.method ?? ''))
    warn(`${describeCrs(chosen)} swells areas away from the equator, and volumes with them; ${remedy}`);
  return withoutHeights(chosen);
}

/** Their units may differ, as those are converted. */
function requireOneDatum([a, b]: readonly GivenSurface[]): void {
  if (!a.crs || !b?.crs) return;
  const [one, other] = [a.crs, b.crs].map((crs) => levelKey(definitionOf(crs)));
  if (!one || !other || one === other) return;
  const clash = `${a.name} has heights in ${describeHeights(a.crs)}, but ${b.name} in ${describeHeights(b.crs)}`;
  throw new PointbinError('CRS', `${clash}; convert one of them, or override what they say with \`inputCrs\``);
}

export async function frameOf(
  surfaces: readonly GivenSurface[],
  options: CutFillSettings,
  notes: string[],
  warn: Warn,
): Promise<Frame> {
  const crs = chooseCrs(surfaces, options, warn);
  requireOneDatum(surfaces);
  const stated = surfaces.map((surface) => statedUnit(surface, warn));
  const units = surfaces.map((surface, at) => stated[at] ?? planeUnit(surface.crs ?? crs));
  const heightUnit = units[0] ?? units[1];
  const framed: FramedSurface[] = [];
  for (const [at, given] of surfaces.entries()) {
    const { name, bounds } = given;
    if (options.crs !== undefined && !isPlaced(given.crs))
      throw new PointbinError('CRS', `${name}: has no CRS to reproject from; say what it is in with \`inputCrs\``);
    if (crs && !given.crs) warn(`${name} has no CRS, and is taken to be in ${describeCrs(crs)}`);
    if (!isPlaced(given.crs) || !isPlaced(crs))
      requireSameCrs(given, { name: surfaces.at(at - 1)?.name ?? name, crs }, 'say what both are in with `inputCrs`');
    const transform = crs && given.crs && !sameCrs(given.crs, crs) && (await planTransform(given.crs, crs, warn));
    if (transform && options.crs === undefined) notes.push(`${name} was reprojected to ${describeCrs(crs)}`);
    const ratio = (units[at]?.size ?? heightUnit?.size ?? 1) / (heightUnit?.size ?? 1);
    const factor = Math.abs(ratio - 1) < SAME_UNIT ? 1 : ratio;
    const conversion = `the heights of ${name} were converted from ${units[at]?.name} to ${heightUnit?.name}`;
    const silent = surfaces[stated.indexOf(undefined)];
    if (factor !== 1 && silent)
      warn(`${conversion}, taking those of ${silent.name} to be in the unit of its x and y, as it does not say`);
    else if (factor !== 1) notes.push(conversion);
    framed.push({
      given,
      isMoved: Boolean(transform),
      bounds: transform ? await transform.toCloud(bounds) : bounds,
      factor,
    });
  }
  return { crs, unit: planeUnit(crs) ?? heightUnit, heightUnit, surfaces: framed };
}
