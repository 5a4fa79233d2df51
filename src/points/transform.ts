// The way between an input's CRS and its cloud's.
import type { Warn } from '../base/errors.ts';
import type { Crs, Transformation } from '../crs/crs.ts';
import { verticalOfCrs } from '../crs/heights.ts';
import type { Reprojection, ReprojectionReport } from '../crs/moving/reprojector.ts';
import type { ReprojectionOptions } from '../crs/reproject.ts';
import { isGeographic, sameCrs } from '../crs/resolve.ts';
import { type Box, flatBox, isEmptyBox } from '../region/box.ts';

export interface Transform {
  readonly forward: Reprojection;
  /** The axes whose values it changes. */
  readonly changed: readonly string[];
  /** The changes of datum that points have gone through so far, by their JSON. */
  readonly used: ReadonlyMap<string, Transformation>;
  /** Takes in what became of some points. */
  note(report: ReprojectionReport): void;
  /** The extent of a box in the cloud's CRS. */
  toCloud(box: Box): Promise<Box>;
  /** What a header's bounds say of where its points will be; null if nothing for sure. */
  claim(bounds: Box): Promise<Box | null>;
  /** A box that holds whatever lands in a window, with room to spare. */
  toInput(window: Box): Promise<Box>;
}

const EVERYWHERE = flatBox(-Infinity, -Infinity, Infinity, Infinity);
/** In metres: more than two transformations of one datum differ by, or than a height moves a shifted point. */
const SHIFT_SLACK = 50;
const METRES_PER_DEGREE = 111_000;

function widened({ min, max }: Box, { shift, to }: Reprojection): Box {
  const slack = shift ? SHIFT_SLACK / (to.projection ? (to.unit?.size ?? 1) : METRES_PER_DEGREE / 4) : 0;
  const margin = slack + Math.max(max[0] - min[0], max[1] - min[1]) / 100;
  // A file may count its longitudes from 0 to 360.
  const turn = !to.projection && min[0] - margin < 0 ? 360 : 0;
  return flatBox(min[0] - margin, min[1] - margin, max[0] + margin + turn, max[1] + margin);
}

function changedBy({ keepsPlane, westmost, heights, from, to }: Reprojection): string[] {
  const plane = keepsPlane ? (westmost === undefined ? [] : ['x']) : ['x', 'y'];
  return heights || from.rise !== to.rise ? [...plane, 'z'] : plane;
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
  const changed = changedBy(forward);
  if (changed.length === 0) return undefined;
  const used = new Map<string, Transformation>();
  let back: Reprojection | undefined;
  return {
    forward,
    changed,
    used,
    note({ transformations, warnings }) {
      for (const one of transformations) used.set(JSON.stringify(one), one);
      for (const warning of warnings) warn(warning);
    },
    toCloud: (box) => reprojectBox(box, forward, warn),
    claim: (bounds) => enclosingBox(bounds, forward),
    async toInput(window) {
      if (isEmptyBox(window)) return window;
      if (westmost !== undefined && forward.keepsPlane) return EVERYWHERE;
      back ??= planReprojection(to, from, () => undefined, { grids: options.grids });
      const box = await enclosingBox(window, back);
      return box ? widened(box, back) : EVERYWHERE;
    },
  };
}

/** The changes of datum that the points read so far have gone through. */
export function transformationsOf(members: readonly { readonly transform?: Transform }[]): Transformation[] {
  return [...new Map(members.flatMap(({ transform }) => [...(transform?.used ?? [])])).values()];
}
