// The scale and offset of each axis of a LAS file.
import type { Warn } from '../../../base/errors.ts';
import { roundingSlack } from '../../../region/region.ts';
import type { Field } from '../../records/layout.ts';
import { MOST_DECIMALS } from '../../write/decimals.ts';
import type { Schema } from '../../write/schema.ts';

export interface Quantum {
  readonly scale: number;
  readonly offset: number;
}

export type Range = readonly [number, number];

const MOST_STEPS = 2 ** 31 - 1;

function fits({ scale, offset }: Quantum, [min, max]: Range): boolean {
  return !(Math.max(max - offset, offset - min) / Math.abs(scale) > MOST_STEPS);
}

/** The roundest offset from which `scale` reaches the whole range. */
export function centred(scale: number, range: Range): Quantum {
  const middle = (range[0] + range[1]) / 2 || 0;
  const offsets = [9, 6, 3, 0].map((power) => Math.round(middle / 10 ** power) * 10 ** power + 0);
  const candidates = [0, ...offsets, Math.round(middle / scale) * scale].map((offset) => ({ scale, offset }));
  return candidates.find((quantum) => fits(quantum, range)) ?? candidates[candidates.length - 1];
}

/** The scale that spells values of this many decimals, or else the finest that reaches them all. */
export function quantumOfDecimals(axis: string, decimals: number, range: Range, warn: Warn): Quantum {
  let kept = Math.min(decimals, MOST_DECIMALS);
  while (kept > -300 && !fits(centred(Number(`1e${-kept}`), range), range)) kept--;
  const quantum = centred(Number(`1e${-kept}`), range);
  if (kept < decimals) warn(`${axis} has more digits than LAS holds, and is rounded to steps of ${quantum.scale}`);
  return quantum;
}

function isOnLattice(field: Field, { scale, offset }: Quantum): boolean {
  const [steps, shift] = [(field.scale as number) / scale, (field.offset as number) - offset];
  const slack = roundingSlack(field.offset as number, offset);
  return Math.abs(steps - Math.round(steps)) < 1e-9 && Math.abs(shift - Math.round(shift / scale) * scale) <= slack;
}

/** For inputs that are all LAS: one lattice that all their coordinates lie on, if there is one and they fit it. */
export function sharedQuantum(axis: number, { layouts, bounds, las, changed }: Schema): Quantum | undefined {
  if (!las || changed.includes('xyz'[axis])) return undefined;
  const fields = layouts.map((layout) => layout.fields[axis]);
  const scale = fields.map((field) => field.scale as number).reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a));
  const first = { scale, offset: fields[0].offset as number };
  if (fields.every((field) => field.scale === scale && field.offset === first.offset)) return first;
  if (!bounds || !fields.every((field) => isOnLattice(field, first))) return undefined;
  const range: Range = [bounds.min[axis], bounds.max[axis]];
  const moved = {
    scale,
    offset: first.offset + Math.round(((range[0] + range[1]) / 2 - first.offset) / scale) * scale,
  };
  return [first, moved].find((quantum) => fits(quantum, range));
}

/** For computed coordinates, whose digits never end: as fine as the input, or a millimetre. */
export function stepOfComputed(
  axis: number,
  { las, crs, bounds }: Schema,
  measured?: { min: number; max: number },
): number {
  const span = measured ? measured.max - measured.min : bounds ? bounds.max[axis] - bounds.min[axis] : 0;
  // At a millimetre, 32 bits reach across 42 degrees.
  if (axis < 2 && crs?.unit === 'degree') return span > 40 ? 1e-7 : 1e-8;
  const own = Math.abs(las?.header.scale[axis] ?? 0);
  return own >= 1e-4 ? Math.min(own, 0.01) : 0.001;
}
