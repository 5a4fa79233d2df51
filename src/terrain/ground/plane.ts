// The ground near a seed, as a weighted least-squares plane through the nearest ground seeds.
import { spiralSteps } from './cells.ts';
import type { Seeds } from './seeds.ts';

const PLANE_NEAR = 10;
/** Weights fall with the square of the distance, beyond about this. */
const SOFT = 0.5;
/** Pulls towards level a slope that the seeds leave open, as when they are in a line. */
const STIFFNESS = 0.02;

/** One object serves fit after fit. */
export class GroundPlane {
  /** Of the seed above the plane. */
  height = 0;
  slopeX = 0;
  slopeY = 0;
  slope = 0;
  /** The RMS of the ground seeds about the plane. */
  misfit = 0;
  /** The mean distance to them. */
  distance = 0;
  /** How many steps of the spiral the search for them took. */
  searched = 0;
  readonly #seeds: Seeds;
  readonly #ground: Uint8Array;
  readonly #steps = spiralSteps();

  constructor(seeds: Seeds, ground: Uint8Array) {
    this.#seeds = seeds;
    this.#ground = ground;
  }

  /** Favours ground within `level` of the seed's own height. False if there is no ground in reach. */
  fit(cell: number, level: number, withItself: boolean): boolean {
    const { spiral, x, y, z } = this.#seeds;
    const { dx, dy, ringEnd } = this.#steps;
    const ground = this.#ground;
    const x0 = x[cell];
    const y0 = y[cell];
    const z0 = z[cell];
    const perLevel = 1 / (level * level);
    let found = 0;
    let sw = 0,
      sd = 0,
      sx = 0,
      sy = 0,
      sz = 0,
      sxx = 0,
      sxy = 0,
      syy = 0,
      sxz = 0,
      syz = 0,
      szz = 0;
    let end = spiral.length;
    for (let step = withItself ? 0 : 1; step < end; step++) {
      const other = cell + spiral[step];
      if (!ground[other]) continue;
      if (++found === PLANE_NEAR) end = ringEnd[step];
      const u = dx[step] + x[other] - x0;
      const v = dy[step] + y[other] - y0;
      const h = z[other] - z0;
      const squared = u * u + v * v;
      const off = 1 + h * h * perLevel;
      const w = 1 / ((squared + SOFT * SOFT) * off * off);
      sw += w;
      sd += w * Math.sqrt(squared);
      sx += w * u;
      sy += w * v;
      sz += w * h;
      sxx += w * u * u;
      sxy += w * u * v;
      syy += w * v * v;
      sxz += w * u * h;
      syz += w * v * h;
      szz += w * h * h;
    }
    this.searched = end;
    if (found === 0) return false;
    const share = 1 / sw;
    const mx = sx * share;
    const my = sy * share;
    const mz = sz * share;
    const xx = sxx * share - mx * mx + STIFFNESS;
    const yy = syy * share - my * my + STIFFNESS;
    const xy = sxy * share - mx * my;
    const xz = sxz * share - mx * mz;
    const yz = syz * share - my * mz;
    const inverse = 1 / (xx * yy - xy * xy);
    const a = (xz * yy - yz * xy) * inverse;
    const b = (yz * xx - xz * xy) * inverse;
    this.slopeX = a;
    this.slopeY = b;
    this.slope = Math.sqrt(a * a + b * b);
    this.height = a * mx + b * my - mz;
    this.misfit = Math.sqrt(Math.max(szz * share - mz * mz - a * xz - b * yz, 0));
    this.distance = sd * share;
    return true;
  }
}
