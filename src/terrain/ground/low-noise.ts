// Low noise must go first: an opening hangs the whole surface from it.
import type { Seeds } from './seeds.ts';

const LOW_NEAR = 48;
const LOW_RANK = 5;
const LOW_DEPTH = 4;

export function discardLowNoise(seeds: Seeds): void {
  const { cols, present, occupied } = seeds;
  let suspects: number[] = [];
  for (let row = occupied.bottom; row < occupied.top; row++) {
    for (let cell = row * cols + occupied.left; cell < row * cols + occupied.right; cell++) {
      if (present[cell] && isLow(seeds, cell)) suspects.push(cell);
    }
  }
  while (suspects.length > 0) {
    for (const cell of suspects) seeds.discard(cell);
    suspects = suspects.filter((cell) => present[cell] && isLow(seeds, cell));
  }
}

function isLow({ spiral, present, z }: Seeds, cell: number): boolean {
  let seen = 0;
  let low = 0;
  for (let step = 1; step < spiral.length && seen < LOW_NEAR; step++) {
    const other = cell + spiral[step];
    if (!present[other]) continue;
    seen++;
    if (z[other] - z[cell] < LOW_DEPTH && ++low >= LOW_RANK) return false;
  }
  return seen === LOW_NEAR;
}
