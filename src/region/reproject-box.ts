// The extent of a box in another CRS, from a lattice of points in it.
import type { Warn } from '../base/errors.ts';
import { createReprojector, type Reprojection } from '../crs/moving/reprojector.ts';
import { type Box, isEmptyBox } from './box.ts';

const SIDE = 33;

type Range = [low: number, high: number];

interface Image {
  readonly box: Box;
  /** All of the box has a place in the target, in one piece. */
  readonly isWhole: boolean;
}

function rangeOf(values: Float64Array): Range {
  const placed = values.filter(Number.isFinite);
  return placed.length > 0 ? [Math.min(...placed), Math.max(...placed)] : [-Infinity, Infinity];
}

/** Whether the map's edge runs between two neighbours of the lattice. */
function isTorn(values: Float64Array): boolean {
  const [low, high] = rangeOf(values);
  const isFar = (a: number, b: number): boolean => Math.abs(values[a] - values[b]) > (high - low) / 2 + 1e-6;
  return values
    .subarray(0, SIDE ** 2)
    .some((_, at) => (at % SIDE > 0 && isFar(at, at - 1)) || (at >= SIDE && at < SIDE ** 2 && isFar(at, at - SIDE)));
}

/** The points of a box that are nearest to the poles, where its latitudes peak; and the poles that it holds. */
async function towardPoles({ min, max }: Box, { from }: Reprojection): Promise<{ near: number[][]; held: number[] }> {
  const [x, y] = [Float64Array.of(0, 0), Float64Array.of(-90, 90)];
  (await createReprojector({ from: { name: '', datum: from.datum, rise: 1 }, to: from }, { isLenient: true }))(x, y, 2);
  const nearest = [0, 1].map((at) =>
    [x[at], y[at]].map((value, axis) => Math.max(min[axis], Math.min(value, max[axis]))),
  );
  const held = [-90, 90].filter((_, at) => Math.hypot(nearest[at][0] - x[at], nearest[at][1] - y[at]) < 1e-3);
  return { near: nearest.filter(([value]) => Number.isFinite(value)), held };
}

async function imageOf(box: Box, plan: Reprojection, warn?: Warn): Promise<Image> {
  const { min, max } = box;
  const { westmost = -180 } = plan;
  const isToDegrees = !plan.to.projection;
  const poles =
    isToDegrees && plan.from.projection && !plan.keepsPlane ? await towardPoles(box, plan) : { near: [], held: [] };
  const along = (axis: number, step: number): number => min[axis] + ((max[axis] - min[axis]) * step) / (SIDE - 1);
  const lattice = Array.from({ length: SIDE ** 2 }, (_, at) => [along(0, at % SIDE), along(1, Math.floor(at / SIDE))]);
  // Once at the bottom and once at the top.
  const points = [...lattice, ...poles.near, ...lattice];
  const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
  const z = Float64Array.from(points, (_, at) => (at < SIDE ** 2 ? min[2] : max[2]));
  const { warnings } = (await createReprojector(plan, { isLenient: true }))(x, y, points.length, z);
  for (const warning of warnings) warn?.(warning);

  const [[south, north], heights] = [rangeOf(y), Number.isFinite(max[2] - min[2]) ? rangeOf(z) : [-Infinity, Infinity]];
  const isPlaced = x.every(Number.isFinite);
  let [[west, east], isWhole] = [rangeOf(x), isPlaced && !isTorn(x)];
  if (isToDegrees && (isTorn(x) || poles.held.length > 0)) {
    const turned = x.map((longitude) => (longitude < westmost + 180 ? longitude + 360 : longitude));
    const isRound = poles.held.length > 0 || isTorn(turned);
    [[west, east], isWhole] = [isRound ? [westmost, westmost + 360] : rangeOf(turned), isPlaced && isRound];
  }
  return {
    box: {
      min: [west, Math.min(south, ...poles.held), heights[0]],
      max: [east, Math.max(north, ...poles.held), heights[1]],
    },
    isWhole,
  };
}

/**
 * The extent of what has a place in the target; where nothing has, it is not bounded. Longitudes run on past 180 across
 * the antimeridian.
 */
export async function reprojectBox(box: Box, plan: Reprojection, warn?: Warn): Promise<Box> {
  return isEmptyBox(box) ? box : (await imageOf(box, plan, warn)).box;
}

/** A box that holds every point of `box` as the reprojection gives it; null if the lattice cannot vouch for one. */
export async function enclosingBox(box: Box, plan: Reprojection): Promise<Box | null> {
  if (isEmptyBox(box)) return box;
  // So many degrees are more often a few points on either side of the antimeridian.
  if (!plan.from.projection && (plan.to.projection || plan.westmost !== undefined) && box.max[0] - box.min[0] > 180)
    return null;
  const image = await imageOf(box, plan);
  return image.isWhole ? image.box : null;
}
