import { PointbinError, type Warn } from '../base/errors.ts';
import type { Crs } from '../crs/crs.ts';
import { toCrs } from '../crs/parse.ts';
import type { Reprojection } from '../crs/reproject.ts';
import { describeCrs, isPlaced, sameCrs } from '../crs/resolve.ts';
import type { Box } from '../region/box.ts';

export interface CrsOptions {
  /** What the input is in, whatever it says: an EPSG code, WKT, a PROJ string, or a file of either. */
  inputCrs?: string | Crs;
  /** The CRS to reproject the points to, given in the same ways. */
  crs?: string | Crs;
  /** @internal Inputs in different CRSs are taken to be in the first one's. */
  ignoresClashes?: boolean;
}

/** The way between an input's CRS and its cloud's. */
export interface Transform {
  readonly forward: Reprojection;
  toCloud(box: Box): Promise<Box>;
  toInput(box: Box): Promise<Box>;
}

interface Placed {
  readonly name: string;
  readonly crs: Crs | null;
}

const REMEDY = 'reproject them with `crs`, or override what they say with `inputCrs`';

/** Refuses two things that are each in a CRS, and not in the same one. */
export function requireSameCrs(a: Placed, b: Placed, remedy: string): void {
  if (!a.crs || !b.crs || sameCrs(a.crs, b.crs)) return;
  const clash = `${a.name} is in ${describeCrs(a.crs)}, but ${b.name} is in ${describeCrs(b.crs)}`;
  throw new PointbinError('CRS', `${clash}; ${remedy}`);
}

export async function planTransform(from: Crs, to: Crs, warn: Warn): Promise<Transform | undefined> {
  if (sameCrs(from, to)) return undefined;
  const { planReprojection } = await import('../crs/reproject.ts');
  const { reprojectBox } = await import('../region/reproject-box.ts');
  const [forward, back] = [planReprojection(from, to, warn), planReprojection(to, from, () => undefined)];
  return { forward, toCloud: (box) => reprojectBox(box, forward), toInput: (box) => reprojectBox(box, back) };
}

/** Brings the inputs of a cloud into one CRS, or says why they cannot be. */
export class CloudCrs {
  readonly #override: Crs | undefined;
  readonly #target: Crs | undefined;
  readonly #ignoresClashes: boolean;
  readonly #warn: Warn;
  /** A thousand tiles have a handful of spellings between them, and each is worked out once. */
  readonly #transforms = new Map<string, Transform | undefined>();
  #first: Placed | undefined;
  #firstIsLocal = false;
  #firstWithout: string | undefined;

  constructor(options: CrsOptions, warn: Warn) {
    const { inputCrs, crs, ignoresClashes = false } = options;
    this.#ignoresClashes = ignoresClashes;
    [this.#override, this.#target] = [inputCrs, crs].map((given) => (given === undefined ? given : toCrs(given)));
    this.#warn = warn;
  }

  get crs(): Crs | null {
    return this.#target ?? this.#first?.crs ?? null;
  }

  /** Takes in one more input, and returns the transform that its points need, if any. */
  async admit(name: string, declared: Crs | null): Promise<Transform | undefined> {
    const crs = this.#override ?? ((this.#ignoresClashes && this.#first?.crs) || declared);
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
    if (this.#target) return planTransform(crs, this.#target, this.#warn);
    requireSameCrs(this.#first as Placed, { name, crs }, REMEDY);
    return undefined;
  }
}
