import { PointbinError, type Warn } from '../base/errors.ts';
import type { Crs } from '../crs/crs.ts';
import { describeHeights, sameHeights, unitsOfCrs, verticalOfCrs, withVertical } from '../crs/heights.ts';
import { toCrs } from '../crs/parse.ts';
import type { Reprojection, ReprojectionOptions } from '../crs/reproject.ts';
import { describeCrs, isGeographic, isPlaced, sameCrs } from '../crs/resolve.ts';
import { lengthOfSize } from '../crs/units.ts';
import { isSameHeightUnit } from '../crs/vertical.ts';
import { type Box, flatBox, isEmptyBox } from '../region/box.ts';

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

/** The way between an input's CRS and its cloud's. */
export interface Transform {
  readonly forward: Reprojection;
  /** The extent of a box in the cloud's CRS. */
  toCloud(box: Box): Promise<Box>;
  /** What a header's bounds say of where its points will be; null if nothing for sure. */
  claim(bounds: Box): Promise<Box | null>;
  /** A box that holds whatever lands in a window, with room to spare. */
  toInput(window: Box): Promise<Box>;
}

interface Placed {
  readonly name: string;
  readonly crs: Crs | null;
}

const REMEDY = 'reproject them with `crs`, or override what they say with `inputCrs`';
const HEIGHT_REMEDY =
  'convert them with a `crs` that has a vertical part, as in EPSG:26917+5703, or override what they say with `inputCrs`';
const EVERYWHERE = flatBox(-Infinity, -Infinity, Infinity, Infinity);
/** In metres: more than two transformations of one datum differ by, or than a height moves a shifted point. */
const SHIFT_SLACK = 50;
const METRES_PER_DEGREE = 111_000;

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

function widened({ min, max }: Box, { shift, to }: Reprojection): Box {
  const slack = shift ? SHIFT_SLACK / (to.projection ? (to.unit?.size ?? 1) : METRES_PER_DEGREE / 4) : 0;
  const margin = slack + Math.max(max[0] - min[0], max[1] - min[1]) / 100;
  // A file may count its longitudes from 0 to 360.
  const turn = !to.projection && min[0] - margin < 0 ? 360 : 0;
  return flatBox(min[0] - margin, min[1] - margin, max[0] + margin + turn, max[1] + margin);
}

/** Undefined if it would change nothing. */
export async function planTransform(
  from: Crs,
  to: Crs,
  warn: Warn,
  options: ReprojectionOptions & { westmost?: number } = {},
): Promise<Transform | undefined> {
  const westmost = isGeographic(to) ? options.westmost : undefined;
  if (sameCrs(from, to) && westmost === undefined && !(options.convertsHeights && verticalOfCrs(to))) return undefined;
  const { planReprojection } = await import('../crs/reproject.ts');
  const { enclosingBox, reprojectBox } = await import('../region/reproject-box.ts');
  const forward = { ...planReprojection(from, to, warn, options), westmost };
  if (forward.keepsPlane && westmost === undefined && !forward.heights && forward.from.rise === forward.to.rise)
    return undefined;
  const back = planReprojection(to, from, () => undefined, { grids: options.grids });
  return {
    forward,
    toCloud: (box) => reprojectBox(box, forward, warn),
    claim: (bounds) => enclosingBox(bounds, forward),
    async toInput(window) {
      if (isEmptyBox(window)) return window;
      const box = westmost !== undefined && forward.keepsPlane ? null : await enclosingBox(window, back);
      return box ? widened(box, back) : EVERYWHERE;
    },
  };
}

/** Brings the inputs of a cloud into one CRS, or says why they cannot be. */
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
    if (vertical)
      return withVertical(
        crs,
        vertical.level === 'ellipsoid' && !sameHeights(stated, withVertical(crs, vertical))
          ? { unit: vertical.unit }
          : vertical,
      );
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
    if (vertical)
      this.#withHeights[
        vertical.level && !verticalOfCrs(this.#withHeights[0]?.crs ?? null)?.level ? 'unshift' : 'push'
      ](input);
    const first = this.#first as Placed;
    const [a, b] = [first, input].map(({ crs }) => lengthOfSize(unitsOfCrs(crs).vertical));
    if (isSameHeightUnit(a, b)) return;
    const doubt = `the heights of ${first.name} seem to be in ${a.name}, and those of ${input.name} in ${b.name}`;
    this.#warn(`${doubt}; they are used as they are, so convert one of them first`);
  }
}
