// Joins seeds into segments, and judges each as a whole. This finds the roofs that are too wide for the opening.
import type { Seeds } from './seeds.ts';
import type { Territories } from './territories.ts';

const STEP = 0.2;
const STEP_SLOPE = 0.22;
/** A longer distance allows no higher step. */
const STEP_REACH = 3;
const WALL = 1.5;
/** A segment with fewer seeds is not judged. */
const FEWEST = 20;
/** A roof has walls along this share of its outline. Where the points end, it may have one. */
const WALLED = 0.8;
const RIM_WEIGHT = 0.75;
/** In square metres. A smaller block is left to the opening, as it may be a terrace with its steps. */
const HALL = 2000;
/** Shares of a smooth segment that the opening left: under the first none is ground, over the second it is trusted. */
const DOUBTED_SHARE = 0.3;
const TRUSTED_SHARE = 0.6;

export const ROOF = 1;
export const TRUSTED = 2;

/** The highest step between two seeds of one smooth surface. */
export function smoothStep(distance: number): number {
  return STEP + STEP_SLOPE * Math.min(distance, STEP_REACH);
}

/** Clears `ground` in roofs and doubted segments. The result is `ROOF`, `TRUSTED` or 0 for each seed. */
export function judgeSegments(seeds: Seeds, territories: Territories, ground: Uint8Array, widest: number): Uint8Array {
  const { smooth, blocks } = joinSeeds(seeds, territories);
  const [surface, block] = [smooth, blocks].map((segment) => measure(seeds, territories, ground, segment));
  const [isRoof, isBuilding] = [surface, block].map((measures) => findRoofs(measures, widest));
  const { present } = seeds;
  const verdict = new Uint8Array(present.length);
  for (let cell = 0; cell < present.length; cell++) {
    if (!present[cell]) continue;
    const id = smooth.of[cell];
    const share = surface.size[id] < FEWEST ? Number.NaN : surface.kept[id] / surface.size[id];
    const whole = blocks.of[cell];
    if (isRoof[id] || (isBuilding[whole] && block.area[whole] >= HALL)) verdict[cell] = ROOF;
    else if (share > TRUSTED_SHARE) verdict[cell] = TRUSTED;
    if (verdict[cell] === ROOF || share < DOUBTED_SHARE) ground[cell] = 0;
  }
  return verdict;
}

interface Segments {
  readonly count: number;
  /** The segment of each seed. Cell 0, which owns what no seed does, has segment 0. */
  readonly of: Int32Array;
}

/** Smooth segments end at any step. Blocks end only at walls, so one holds a pitched roof with its parapets. */
function joinSeeds({ cols, present, x, y, z }: Seeds, { owner }: Territories): Record<'smooth' | 'blocks', Segments> {
  const smooth = new Int32Array(present.length);
  for (let cell = 0; cell < smooth.length; cell++) smooth[cell] = cell;
  const rough: number[] = [];
  const join = (a: number, b: number): void => {
    if (a === b || !b) return;
    const step = Math.abs(z[a] - z[b]);
    if (step > WALL) return;
    if (step >= STEP) {
      const dx = (a % cols) - (b % cols) + x[a] - x[b];
      const dy = ((a / cols) | 0) - ((b / cols) | 0) + y[a] - y[b];
      if (step >= smoothStep(Math.sqrt(dx * dx + dy * dy))) return void rough.push(a, b);
    }
    unite(smooth, a, b);
  };
  for (let cell = 0; cell < owner.length; cell++) {
    if (!owner[cell]) continue;
    join(owner[cell], owner[cell - 1]);
    join(owner[cell], owner[cell - cols]);
  }
  const blocks = smooth.slice();
  for (let at = 0; at < rough.length; at += 2) unite(blocks, rough[at], rough[at + 1]);
  return { smooth: numbered(smooth, present), blocks: numbered(blocks, present) };
}

/** A parent is never after its child, which `numbered` relies on. */
function unite(parent: Int32Array, a: number, b: number): void {
  let p = a;
  let q = b;
  while (parent[p] !== p) p = parent[p] = parent[parent[p]];
  while (parent[q] !== q) q = parent[q] = parent[parent[q]];
  if (p < q) parent[q] = p;
  else parent[p] = q;
}

function numbered(parent: Int32Array, present: Uint8Array): Segments {
  let count = 1;
  for (let cell = 0; cell < parent.length; cell++) {
    if (present[cell]) parent[cell] = parent[cell] === cell ? count++ : parent[parent[cell]];
  }
  return { count, of: parent };
}

/** Of each segment: its cells, its seeds, its ground seeds, and its outline above walls, beside ground and at the rim. */
type Measures = Record<'area' | 'size' | 'kept' | 'walls' | 'level' | 'rim', Int32Array>;

function measure(seeds: Seeds, { owner }: Territories, ground: Uint8Array, segments: Segments): Measures {
  const { cols, present, z } = seeds;
  const { count, of } = segments;
  const [area, size, kept, walls, level, rim] = Array.from({ length: 6 }, () => new Int32Array(count));
  const meet = (a: number, b: number): void => {
    if (!b) rim[of[a]]++;
    else if (z[a] - z[b] > WALL) walls[of[a]]++;
    else if (ground[b]) level[of[a]]++;
  };
  for (let cell = cols; cell < owner.length; cell++) {
    const here = owner[cell];
    const west = owner[cell - 1];
    const south = owner[cell - cols];
    const id = of[here];
    if (of[west] !== id) {
      meet(here, west);
      meet(west, here);
    }
    if (of[south] !== id) {
      meet(here, south);
      meet(south, here);
    }
    if (!here) continue;
    area[id]++;
    size[id] += present[cell];
    kept[id] += ground[cell];
  }
  return { area, size, kept, walls, level, rim };
}

function findRoofs({ area, size, walls, level, rim }: Measures, widest: number): Int32Array {
  return size.map((seeds, id) => {
    const isWalled = walls[id] > WALLED * (walls[id] + level[id] + RIM_WEIGHT * rim[id]);
    // No shape has more area than half its width times its outline.
    return Number(seeds >= FEWEST && isWalled && area[id] <= (widest / 2) * (walls[id] + level[id] + rim[id]));
  });
}
