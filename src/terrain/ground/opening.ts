// The progressive opening of Pingel, Clarke and McBride (2013): what a slightly wider window cuts off is an object.
import { PointbinError } from '../../base/errors.ts';
import { instantiate, type WasmMemory } from '../../base/wasm.ts';
import { HEIGHT_STEPS, type Seeds } from './seeds.ts';
import type { Territories } from './territories.ts';

const RADIUS = 22;
/** Cells further than this from a seed take no part. */
const VOID = 3;

/** See assembly/index.ts. */
interface Exports extends Record<'surface' | 'lowered', { value: number }> {
  readonly memory: WasmMemory;
  reserve(cols: number, rows: number, radius: number): boolean;
  open(radius: number, limit: number): void;
}

let wasm: Exports | undefined;

/** 1 for each seed that no opening lowers by more than `slope` times its radius. No window is wider than `widest`. */
export function openSurface(seeds: Seeds, { owner, squared }: Territories, slope: number, widest: number): Uint8Array {
  const { cols, rows, present, z } = seeds;
  wasm ??= instantiate<Exports>('ground');
  if (!wasm.reserve(cols, rows, RADIUS)) throw new PointbinError('LIMIT', 'out of memory while finding the ground');
  const cells = cols * rows;
  const surface = new Int32Array(wasm.memory.buffer, wasm.surface.value, cells);
  const lowered = new Int32Array(wasm.memory.buffer, wasm.lowered.value, cells);
  for (let cell = 0; cell < cells; cell++) {
    if (owner[cell] && squared[cell] <= VOID * VOID) surface[cell] = z[owner[cell]] * HEIGHT_STEPS;
  }
  const last = Math.min(RADIUS, Math.ceil(widest / 2));
  for (let radius = 1; radius <= last; radius++) wasm.open(radius, slope * radius * HEIGHT_STEPS);
  const ground = present.slice();
  for (let cell = 0; cell < cells; cell++) if (lowered[cell]) ground[cell] = 0;
  return ground;
}
