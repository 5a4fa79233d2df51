// Brings the inputs of a cloud into one CRS, or says why they cannot be.
import { PointbinError, type Warn } from '../base/errors.ts';
import type { Run } from '../base/run.ts';
import type { Crs } from '../crs/crs.ts';
import { describeHeights, sameHeights, unitsOfCrs, verticalOfCrs, withVertical } from '../crs/heights.ts';
import { toCrs } from '../crs/parse.ts';
import { describeCrs, isPlaced, sameCrs } from '../crs/resolve.ts';
import { lengthOfSize } from '../crs/units.ts';
import { isSameHeightUnit } from '../crs/vertical.ts';
import { type Box, NOWHERE, unionOf } from '../region/box.ts';
import { planTransform, type Transform } from './transform.ts';

export interface CrsOptions {
  /** What the input is in, whatever it says: an EPSG code, WKT, PROJJSON, a PROJ string, or a file of one. */
  inputCrs?: string | Crs;
  /** The CRS to reproject the points to, given in the same ways; or "utm" for the zone of their centre. */
  crs?: string | Crs;
  /** The folder of the grids for datum shifts and geoids. Default: those that PROJ looks in. */
  grids?: string;
  /** @internal Inputs in different CRSs are taken to be in the first one's. */
  ignoresClashes?: boolean;
  /** @internal Longitudes are brought into the 360 degrees from this one on. */
  westmost?: number;
}

interface Placed {
  readonly name: string;
  readonly crs: Crs | null;
}

/** What a header says. */
interface Claims extends Placed {
  readonly count: number | null;
  readonly bounds: Box | null;
}

const REMEDY = 'reproject them with `crs`, or override what they say with `inputCrs`';
const DEGREES: Crs = { epsg: 4326, unit: 'degree' };
const HEIGHT_REMEDY =
  'convert them with a `crs` that has a vertical part, as in EPSG:26917+5703, or override what they say with `inputCrs`';

/** Refuses two things that are each in a CRS, and not in the same one. */
export function requireSameCrs(a: Placed, b: Placed, remedy: string): void {
  if (!a.crs || !b.crs || sameCrs(a.crs, b.crs)) return;
  const clash = `${a.name} is in ${describeCrs(a.crs)}, but ${b.name} is in ${describeCrs(b.crs)}`;
  throw new PointbinError('CRS', `${clash}; ${remedy}`);
}

/** Refuses two things that each say what their heights are in, and do not agree. */
export function requireSameHeights(a: Placed, b: Placed, remedy = HEIGHT_REMEDY): void {
  if (!a.crs || !b.crs || sameHeights(a.crs, b.crs)) return;
  const clash = `${a.name} has heights in ${describeHeights(a.crs)}, but ${b.name} in ${describeHeights(b.crs)}`;
  throw new PointbinError('CRS', `${clash}; ${remedy}`);
}

export function isUtm(crs: string | Crs | undefined): boolean {
  return typeof crs === 'string' && crs.toLowerCase() === 'utm';
}

/** Reads the CRSs among some options, so that a bad one fails before any input is opened. */
export function readCrsOptions(options: CrsOptions): CrsOptions {
  const { inputCrs, crs, grids, ignoresClashes } = options;
  return {
    inputCrs: inputCrs === undefined ? undefined : toCrs(inputCrs),
    crs: crs === undefined || isUtm(crs) ? undefined : toCrs(crs),
    grids,
    ignoresClashes,
  };
}

/** Gives each input the transform that its points need, and the bounds that they will then have. */
export async function placeMembers<Input extends Claims>(
  inputs: readonly Input[],
  options: CrsOptions,
  run: Run,
): Promise<{ members: (Input & { transform?: Transform })[]; crs: Crs | null; bounds: Box | null }> {
  const system = new CloudCrs(options, run.warn);
  const members = [];
  for (const input of inputs) {
    const transform = await system.admit(input.name, input.crs);
    members.push({ ...input, transform, bounds: await boundsOf(input, transform) });
    if (members.length % 64 === 0) await run.checkpoint();
  }
  const boxes = members.map((member) => member.bounds);
  return { members, crs: system.crs, bounds: boxes.every((box) => box !== null) ? boxes.reduce(unionOf) : null };
}

async function boundsOf({ count, bounds }: Claims, transform?: Transform): Promise<Box | null> {
  if (count === 0) return NOWHERE;
  const isSane = bounds?.min.every(
    (min, axis) => min <= bounds.max[axis] && (axis === 2 || bounds.max[axis] - min < Infinity),
  );
  if (!bounds || !isSane) return null;
  return transform ? transform.claim(bounds) : bounds;
}

export class CloudCrs {
  readonly #options: CrsOptions;
  readonly #override: Crs | undefined;
  readonly #target: Crs | undefined;
  readonly #warn: Warn;
  /** A thousand tiles have a handful of spellings between them, and each is worked out once. */
  readonly #transforms = new Map<string, Transform | undefined>();
  #first: Placed | undefined;
  #firstIsLocal = false;
  #firstWithout: string | undefined;
  /** Those that say what their heights are in, the one that says most first. */
  readonly #withHeights: Placed[] = [];

  constructor(options: CrsOptions, warn: Warn) {
    this.#options = options;
    [this.#override, this.#target] = [options.inputCrs, options.crs].map((given) =>
      given === undefined ? given : toCrs(given),
    );
    this.#warn = warn;
  }

  /** Heights that are not converted keep their label. */
  get crs(): Crs | null {
    const [first, stated] = [this.#first?.crs ?? null, this.#withHeights[0]?.crs ?? null];
    const crs = this.#target ?? first;
    if (!crs || (this.#target && verticalOfCrs(crs))) return crs;
    const vertical = verticalOfCrs(stated);
    // Above another datum's ellipsoid they would be other numbers.
    const isStranded = vertical?.level === 'ellipsoid' && !sameHeights(stated, withVertical(crs, vertical));
    if (vertical) return withVertical(crs, isStranded ? { unit: vertical.unit } : vertical);
    const size = unitsOfCrs(first).vertical;
    return size === unitsOfCrs(crs).vertical ? crs : withVertical(crs, { unit: lengthOfSize(size), isAssumed: true });
  }

  /** Takes in one more input, and returns the transform that its points need, if any. */
  async admit(name: string, declared: Crs | null): Promise<Transform | undefined> {
    const crs = this.#override ?? ((this.#options.ignoresClashes && this.#first?.crs) || declared);
    if (this.#target && !isPlaced(crs)) {
      throw new PointbinError('CRS', `${name}: has no CRS to reproject from; say what it is in with \`inputCrs\``);
    }
    // A CRS that only names its unit gives way to one that says where it is.
    if (crs && (!this.#first || (this.#firstIsLocal && isPlaced(crs)))) {
      if (this.#first && !this.#target) requireSameCrs(this.#first, { name, crs }, REMEDY);
      [this.#first, this.#firstIsLocal] = [{ name, crs }, !isPlaced(crs)];
    }
    if (!crs) this.#firstWithout ??= name;
    if (this.#first && this.#firstWithout !== undefined) {
      this.#warn(`${this.#firstWithout} has no CRS, and is taken to be in that of ${this.#first.name}`);
    }
    if (!crs && this.#options.westmost !== undefined) return planTransform(DEGREES, DEGREES, this.#warn, this.#options);
    if (!crs) return undefined;
    const key = JSON.stringify(crs);
    if (!this.#transforms.has(key)) this.#transforms.set(key, await this.#transformFor(name, crs));
    return this.#transforms.get(key);
  }

  async #transformFor(name: string, crs: Crs): Promise<Transform | undefined> {
    const { grids, westmost } = this.#options;
    if (!this.#target) requireSameCrs(this.#first as Placed, { name, crs }, REMEDY);
    if (!verticalOfCrs(this.#target ?? null)) this.#compareHeights({ name, crs });
    if (!this.#target) return westmost === undefined ? undefined : planTransform(crs, crs, this.#warn, { westmost });
    return planTransform(crs, this.#target, this.#warn, { grids, westmost, convertsHeights: true });
  }

  #compareHeights(input: Placed): void {
    for (const other of this.#withHeights) requireSameHeights(other, input);
    const vertical = verticalOfCrs(input.crs);
    const saysMore = vertical?.level && !verticalOfCrs(this.#withHeights[0]?.crs ?? null)?.level;
    if (saysMore) this.#withHeights.unshift(input);
    else if (vertical) this.#withHeights.push(input);
    const first = this.#first as Placed;
    const [a, b] = [first, input].map(({ crs }) => lengthOfSize(unitsOfCrs(crs).vertical));
    if (isSameHeightUnit(a, b)) return;
    const doubt = `the heights of ${first.name} seem to be in ${a.name}, and those of ${input.name} in ${b.name}`;
    this.#warn(`${doubt}; they are used as they are, so convert one of them first`);
  }
}
