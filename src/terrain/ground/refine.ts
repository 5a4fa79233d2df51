// Mends the ground seeds by comparing each with the plane of its neighbours.
import type { CellRange } from './cells.ts';
import { stricter } from './foliage.ts';
import { GroundPlane } from './plane.ts';
import type { Seeds } from './seeds.ts';
import { ROOF, TRUSTED } from './segments.ts';

const GROW_ROUNDS = 4;
const GROW = 0.15;
const GROW_TRUSTED = 0.5;
const GROW_SLOPE = 0.3;
const GROW_REACH = 5;
const GROW_LEVEL = 0.5;
const LEAFY_GROW = 0.5;
const SPIKE_ROUNDS = 2;
const SPIKE = 0.2;
const SPIKE_SLOPE = 0.5;
/** The steps of the spiral within three cells. */
const CLOSE_STEPS = 29;
const PIT = 2;
const LEAFY_SPIKE = 0.35;

export interface Draft {
  readonly seeds: Seeds;
  readonly ground: Uint8Array;
  readonly foliage: Float32Array;
  readonly range: CellRange;
}

export function regrow({ seeds, ground, foliage, range }: Draft, owner: Int32Array, verdict: Uint8Array): void {
  const { cols } = seeds;
  const plane = new GroundPlane(seeds, ground);
  const tried = new Uint8Array(ground.length);
  for (let round = 1; round <= GROW_ROUNDS; round++) {
    const accepted: number[] = [];
    for (let row = range.bottom; row < range.top; row++) {
      for (let cell = row * cols + range.left; cell < row * cols + range.right; cell++) {
        const seed = owner[cell];
        if (!seed || ground[seed] || verdict[seed] === ROOF || tried[seed] === round) continue;
        if (
          !(ground[owner[cell - 1]] | ground[owner[cell + 1]] | ground[owner[cell - cols]] | ground[owner[cell + cols]])
        )
          continue;
        tried[seed] = round;
        if (!plane.fit(seed, GROW_LEVEL, false) || plane.distance >= GROW_REACH) continue;
        const limit = (verdict[seed] === TRUSTED ? GROW_TRUSTED : GROW) + GROW_SLOPE * plane.slope * plane.distance;
        if (Math.abs(plane.height) < limit * stricter(foliage[seed], LEAFY_GROW)) accepted.push(seed);
      }
    }
    for (const seed of accepted) ground[seed] = 1;
  }
}

export function dropSpikes({ seeds, ground, foliage, range }: Draft): void {
  const { cols } = seeds;
  const plane = new GroundPlane(seeds, ground);
  // A seed whose plane came from close by needs no new one until a seed close by is dropped.
  const settled = new Uint8Array(ground.length);
  for (let round = 1; round <= SPIKE_ROUNDS; round++) {
    const dropped: number[] = [];
    for (let row = range.bottom; row < range.top; row++) {
      for (let cell = row * cols + range.left; cell < row * cols + range.right; cell++) {
        if (!ground[cell] || settled[cell] || !plane.fit(cell, Infinity, false)) continue;
        if (plane.searched <= CLOSE_STEPS) settled[cell] = 1;
        const limit = (SPIKE + SPIKE_SLOPE * plane.slope + plane.misfit) * stricter(foliage[cell], LEAFY_SPIKE);
        if (plane.height > limit || plane.height < -PIT - 3 * plane.misfit) dropped.push(cell);
      }
    }
    for (const seed of dropped) {
      ground[seed] = 0;
      for (let step = 0; step < CLOSE_STEPS; step++) settled[seed + seeds.spiral[step]] = 0;
    }
  }
}
