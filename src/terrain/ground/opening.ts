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

export interface Opening {
  /** 1 for a seed that no opening lowered by more than `slope` times its radius. */
  readonly ground: Uint8Array;
  /** The height of the last opening at each seed. */
  readonly opened: Float32Array;
}

export function openSurface(
  { cols, rows, present, z }: Seeds,
  { owner, squared }: Territories,
  slope: number,
): Opening {
  wasm ??= instantiate<Exports>('ground');
  if (!wasm.reserve(cols, rows, RADIUS)) throw new PointbinError('LIMIT', 'out of memory while finding the ground');
  const cells = cols * rows;
  const surface = new Int32Array(wasm.memory.buffer, wasm.surface.value, cells);
  const lowered = new Int32Array(wasm.memory.buffer, wasm.lowered.value, cells);
  for (let cell = 0; cell < cells; cell++) {
    if (owner[cell] && squared[cell] <= VOID * VOID) surface[cell] = z[owner[cell]] * HEIGHT_STEPS;
  }
  for (let radius = 1; radius <= RADIUS; radius++) wasm.open(radius, slope * radius * HEIGHT_STEPS);
  const ground = new Uint8Array(cells);
  const opened = new Float32Array(cells);
  for (let cell = 0; cell < cells; cell++) {
    if (!present[cell]) continue;
    ground[cell] = lowered[cell] ? 0 : 1;
    opened[cell] = surface[cell] / HEIGHT_STEPS;
  }
  return { ground, opened };
}
