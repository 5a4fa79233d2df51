// Carries out a reprojection, on any thread.
import type { Transformation } from '../crs.ts';
import { badCrs } from '../definition.ts';
import { openGridFiles } from '../grids/open.ts';
import { type DatumChange, describeFailure } from '../routes/attempts.ts';
import { gridsOfRoute, isUsableRoute } from '../routes/route.ts';
import { Position } from './position.ts';
import { createProjector, type MapPlane } from './projector.ts';
import { Router } from './router.ts';

export interface ReprojectionEnd extends MapPlane {
  /** For messages. */
  readonly name: string;
  /** The metres upward in one unit of z. */
  readonly rise: number;
}

/** From one CRS to another, as plain data. */
export interface Reprojection {
  readonly from: ReprojectionEnd;
  readonly to: ReprojectionEnd;
  /** Only the heights change, or the range of the longitudes. */
  readonly keepsPlane?: boolean;
  readonly shift?: DatumChange;
  readonly heights?: DatumChange;
  /** Where the longitudes of a target in degrees start. Default: -180. */
  readonly westmost?: number;
}

/** What became of some points. */
export interface ReprojectionReport {
  readonly transformations: readonly Transformation[];
  readonly warnings: readonly string[];
}

/** Moves points in place. Without `z` they are taken to be on the ellipsoid, which matters by centimetres. */
export type Reprojector = (x: Float64Array, y: Float64Array, count: number, z?: Float64Array) => ReprojectionReport;

/** In metres. A z beyond this is some other quantity, and must not move its point. */
const HIGHEST = 1e5;

/** A point that has no place in the target is an error, or if `isLenient` gets NaN. */
export async function createReprojector(plan: Reprojection, { isLenient = false } = {}): Promise<Reprojector> {
  const { from, to, keepsPlane, westmost } = plan;
  const changes = [plan.shift, plan.heights];
  const grids = changes.flatMap((change) => change?.routes.filter(isUsableRoute).flatMap(gridsOfRoute) ?? []);
  const latticesOf = await openGridFiles(grids.flatMap(({ paths = [] }) => paths));
  const [shifter, lifter] = changes.map((change) => change && new Router(change, latticesOf));
  const isOnGlobe = !keepsPlane || lifter !== undefined;
  const [source, target] = [
    isOnGlobe && (await createProjector(from)),
    !keepsPlane && (await createProjector(to, westmost)),
  ];
  const [position, aloft] = [new Position(), new Position()];
  const [rise, stretch] = [from.rise, from.rise / to.rise];

  const failure = (change: DatumChange | undefined): string =>
    `cannot go ${change?.between}, as it ${describeFailure(change as DatumChange, position.longitude, position.latitude)}`;

  /** Leaves the result in `position`, and the height in `aloft`; or says what is wrong with the point. */
  function move(): string | undefined {
    if (!source) return undefined;
    source.unproject(position);
    if (!Number.isFinite(position.u + position.w))
      return `cannot be in ${from.name}; check that CRS, and the order of x and y`;
    if (lifter) {
      aloft.copy(position);
      if (!lifter.move(aloft)) return failure(plan.heights);
    }
    if (!target) return undefined;
    if (shifter && !shifter.move(position)) return failure(plan.shift);
    target.project(position);
    if (Number.isFinite(position.x + position.y)) return undefined;
    return `of ${from.name} is outside the domain of ${to.name}; check both CRSs, and the order of x and y`;
  }

  return (x, y, count, z) => {
    shifter?.clear();
    lifter?.clear();
    for (let i = 0; i < count; i++) {
      const metres = z ? z[i] * rise : 0;
      const height = Math.abs(metres) < HIGHEST ? metres : 0;
      position.x = x[i];
      position.y = y[i];
      position.height = height;
      const problem = move();
      if (problem && !isLenient && Number.isFinite(x[i] + y[i])) throw badCrs(`the point ${x[i]}, ${y[i]} ${problem}`);
      if (problem || target) {
        x[i] = problem ? Number.NaN : position.x;
        y[i] = problem ? Number.NaN : position.y;
      } else if (westmost !== undefined) x[i] -= 360 * Math.floor((x[i] - westmost) / 360);
      if (z) z[i] = lifter && !problem ? (metres + (aloft.height - height)) / to.rise : z[i] * stretch;
    }
    const used = [...(shifter?.used ?? []), ...(lifter?.used ?? [])];
    return {
      transformations: used.flatMap(({ transformation }) => transformation ?? []),
      warnings: used.flatMap(({ warning }) => warning ?? []),
    };
  };
}
