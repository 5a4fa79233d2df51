// Joins seeds into smooth segments, and judges each as a whole.
import type { Seeds } from './seeds.ts';
import type { Territories } from './territories.ts';

const STEP = 0.2;
const STEP_SLOPE = 0.22;
const STEP_REACH = 3;
const SEGMENT_SIZE = 20;
const WALL = 1.5;
const RAISED = 0.8;
const DROP = 0.3;
const KEEP = 0.6;

export const ROOF = 1;
export const TRUSTED = 2;

export function judgeSegments(seeds: Seeds, territories: Territories, ground: Uint8Array): Uint8Array {
  const { cols, present, x, y, z } = seeds;
  const { owner, range } = territories;
  const cells = present.length;
  const parent = new Int32Array(cells);
  for (let cell = 0; cell < cells; cell++) parent[cell] = cell;
  const root = (cell: number): number => {
    let at = cell;
    while (parent[at] !== at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  };
  const join = (a: number, b: number): void => {
    if (a === b || !b) return;
    const step = Math.abs(z[a] - z[b]) - STEP;
    if (step >= STEP_SLOPE * STEP_REACH) return;
    if (step > 0) {
      const dx = (a % cols) - (b % cols) + x[a] - x[b];
      const dy = ((a / cols) | 0) - ((b / cols) | 0) + y[a] - y[b];
      if (step >= STEP_SLOPE * Math.sqrt(dx * dx + dy * dy)) return;
    }
    const p = root(a);
    const q = root(b);
    if (p < q) parent[q] = p;
    else parent[p] = q;
  };
  for (let cell = 0; cell < cells; cell++) {
    if (!owner[cell]) continue;
    join(owner[cell], owner[cell - 1]);
    join(owner[cell], owner[cell - cols]);
  }
  let count = 1;
  const segment = parent;
  for (let cell = 0; cell < cells; cell++) {
    if (present[cell]) segment[cell] = parent[cell] === cell ? count++ : segment[parent[cell]];
  }
  const [size, kept, edges, walls, rim] = Array.from({ length: 5 }, () => new Int32Array(count));
  const meet = (a: number, b: number): void => {
    if (!b) rim[segment[a]]++;
    else if (segment[a] === segment[b]) return;
    else if (z[a] - z[b] > WALL) walls[segment[a]]++;
    else if (ground[b]) edges[segment[a]]++;
  };
  for (let cell = 0; cell < cells; cell++) {
    const a = owner[cell];
    if (!a) continue;
    size[segment[a]] += present[cell];
    kept[segment[a]] += ground[cell];
    meet(a, owner[cell - 1]);
    meet(a, owner[cell + 1]);
    meet(a, owner[cell - cols]);
    meet(a, owner[cell + cols]);
  }
  const verdict = new Uint8Array(cells);
  for (let cell = 0; cell < cells; cell++) {
    const s = segment[cell];
    if (!present[cell] || size[s] < SEGMENT_SIZE) continue;
    if (walls[s] > RAISED * (walls[s] + edges[s] + rim[s])) verdict[cell] = ROOF;
    else if (kept[s] > KEEP * size[s]) verdict[cell] = TRUSTED;
    if (verdict[cell] === ROOF || kept[s] < DROP * size[s]) ground[cell] = 0;
  }
  return verdict;
}
