// Takes each point along the route that is best at its place, as PROJ does; so a point's answer depends on it alone.
import type { LatticesOf } from '../grids/open.ts';
import { type Attempt, attemptsAt, type DatumChange } from '../routes/attempts.ts';
import type { Route } from '../routes/route.ts';
import { type Motion, Position, RADIANS_PER_DEGREE } from './position.ts';
import { motionOf } from './steps.ts';

/** A box between neighbouring edges of the routes' areas. The same routes hold all over it. */
interface Patch {
  readonly attempts: readonly Attempt[];
  /** Made when first needed, as that reads grids. */
  readonly motions: (readonly Motion[] | undefined)[];
  /** The sines of its latitudes, and the directions of its longitudes, a hair inside its edges. */
  readonly south: number;
  readonly north: number;
  readonly westU: number;
  readonly westV: number;
  readonly eastU: number;
  readonly eastV: number;
}

/** In degrees. A point this near an edge is looked up by its angles, whatever point came before it. */
const HAIR = 1e-7;

const inOrder = (edges: number[]): number[] => [...new Set(edges)].sort((a, b) => a - b);
const intervalOf = (edges: number[], angle: number): number =>
  Math.max(
    0,
    edges.findLastIndex((edge, at) => edge <= angle && at < edges.length - 1),
  );

export class Router {
  /** Those that have given an answer since it was last cleared. */
  readonly used = new Set<Attempt>();
  readonly #change: DatumChange;
  readonly #latticesOf: LatticesOf;
  readonly #longitudes: number[];
  readonly #latitudes: number[];
  readonly #patches = new Map<number, Patch>();
  readonly #motions = new Map<Route, Motion[]>();
  readonly #start = new Position();
  #patch: Patch | undefined;
  #last: Attempt | undefined;

  constructor(change: DatumChange, latticesOf: LatticesOf) {
    const areas = change.routes.map(({ area }) => area);
    const sides = areas.flatMap(([west, , east]) => [west, east].map((edge) => edge - 360 * Math.round(edge / 360)));
    // Edges every few degrees keep the middle of a patch near its points.
    const regular = (limit: number): number[] => Array.from({ length: limit / 2.5 + 1 }, (_, at) => 5 * at - limit);
    this.#longitudes = inOrder([...regular(180), ...sides]);
    this.#latitudes = inOrder([...regular(90), ...areas.flatMap(([, south, , north]) => [south, north])]);
    this.#change = change;
    this.#latticesOf = latticesOf;
  }

  clear(): void {
    this.used.clear();
    this.#last = undefined;
  }

  #findPatch({ longitude, latitude }: Position): Patch {
    const [col, row] = [intervalOf(this.#longitudes, longitude), intervalOf(this.#latitudes, latitude)];
    const key = row * this.#longitudes.length + col;
    if (!this.#patches.has(key)) {
      const [[west, east], [south, north]] = [this.#longitudes.slice(col), this.#latitudes.slice(row)];
      const [left, right, low, high] = [west + HAIR, east - HAIR, south + HAIR, north - HAIR].map(
        (angle) => angle * RADIANS_PER_DEGREE,
      );
      this.#patches.set(key, {
        attempts: attemptsAt(this.#change, (west + east) / 2, (south + north) / 2),
        motions: [],
        south: Math.sin(low),
        north: Math.sin(high),
        westU: Math.cos(left),
        westV: Math.sin(left),
        eastU: Math.cos(right),
        eastV: Math.sin(right),
      });
    }
    return this.#patches.get(key) as Patch;
  }

  #patchAt(position: Position): Patch {
    const { u, v, w } = position;
    const last = this.#patch;
    if (last && w > last.south && w < last.north && v * last.westU > u * last.westV && v * last.eastU < u * last.eastV)
      return last;
    this.#patch = this.#findPatch(position);
    return this.#patch;
  }

  #motionsOf(route: Route): Motion[] {
    if (!this.#motions.has(route))
      this.#motions.set(
        route,
        route.steps.map((step) => motionOf(step, this.#latticesOf)),
      );
    return this.#motions.get(route) as Motion[];
  }

  /** Returns false, with the position as it was, if no route gives an answer. */
  move(position: Position): boolean {
    const { attempts, motions } = this.#patchAt(position);
    this.#start.copy(position);
    for (let at = 0; at < attempts.length; at++) {
      motions[at] ??= this.#motionsOf(attempts[at].route);
      for (const motion of motions[at] as Motion[]) motion(position);
      if (Number.isFinite(position.u + position.height)) {
        if (attempts[at] !== this.#last) this.used.add(attempts[at]);
        this.#last = attempts[at];
        return true;
      }
      position.copy(this.#start);
    }
    return false;
  }
}
