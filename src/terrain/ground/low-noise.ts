// Low noise must go first: an opening hangs the whole surface from it.
import { spiralSteps } from './cells.ts';
import type { Seeds } from './seeds.ts';
import { smoothStep } from './segments.ts';

/** A seed is deep if fewer than `DEEP_RANK` of its `NEAR` nearest are less than `DEEP` above it. */
const NEAR = 48;
const DEEP = 4;
const DEEP_RANK = 5;
/** A seed is part of a surface if it is a smooth step from `SMOOTH_RANK` of its `SMOOTH_NEAR` nearest. */
const SMOOTH_NEAR = 8;
const SMOOTH_RANK = 3;
/** Any other seed is sunken if the `SUNKEN_NEAR` nearest that are part of a surface are all `SUNKEN` above it. */
const SUNKEN_NEAR = 16;
const SUNKEN = 1;
/** But not if this many seeds among them are level with it, as in an alley. */
const LEVEL_RANK = 3;
const LEVEL = 0.5;

/** Deep seeds are found under any cover, if they are rare. Sunken ones are found in the open, however many they are. */
export function discardLowNoise(seeds: Seeds): void {
  const { cols, present, occupied } = seeds;
  const smooth = new Uint8Array(present.length);
  let suspects: number[] = [];
  for (let row = occupied.bottom; row < occupied.top; row++) {
    for (let cell = row * cols + occupied.left; cell < row * cols + occupied.right; cell++) {
      if (!present[cell]) continue;
      if (isSmooth(seeds, cell)) smooth[cell] = 1;
      if (!smooth[cell] || isDeep(seeds, cell)) suspects.push(cell);
    }
  }
  // A cell has few spare seeds, so there are few rounds.
  while (suspects.length > 0) {
    suspects = suspects.filter((cell) => present[cell] && (isDeep(seeds, cell) || isSunken(seeds, smooth, cell)));
    for (const cell of suspects) seeds.discard(cell);
  }
}

function isSmooth({ spiral, present, z }: Seeds, cell: number): boolean {
  const { distance } = spiralSteps();
  for (let step = 1, seen = 0, level = 0; step < spiral.length && seen < SMOOTH_NEAR; step++) {
    const other = cell + spiral[step];
    if (!present[other]) continue;
    seen++;
    if (Math.abs(z[other] - z[cell]) < smoothStep(distance[step]) && ++level === SMOOTH_RANK) return true;
  }
  return false;
}

function isDeep({ spiral, present, z }: Seeds, cell: number): boolean {
  let seen = 0;
  for (let step = 1, low = 0; step < spiral.length && seen < NEAR; step++) {
    const other = cell + spiral[step];
    if (!present[other]) continue;
    seen++;
    if (z[other] - z[cell] < DEEP && ++low === DEEP_RANK) return false;
  }
  return seen === NEAR;
}

function isSunken({ spiral, present, z }: Seeds, smooth: Uint8Array, cell: number): boolean {
  for (let step = 1, seen = 0, above = 0, level = 0; step < spiral.length && seen < NEAR; step++) {
    const other = cell + spiral[step];
    if (!present[other]) continue;
    seen++;
    if (Math.abs(z[other] - z[cell]) < LEVEL && ++level === LEVEL_RANK) return false;
    if (!smooth[other]) continue;
    if (z[other] - z[cell] < SUNKEN) return false;
    if (++above === SUNKEN_NEAR) return true;
  }
  return false;
}
