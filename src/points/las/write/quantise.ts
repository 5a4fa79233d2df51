// A scale and an offset make a lattice, of which LAS reaches 2^32 steps.
import type { Warn } from '../../../base/errors.ts';
import { roundingSlack } from '../../../region/region.ts';
import type { Field } from '../../records/layout.ts';
import { MOST_DECIMALS } from '../../write/decimals.ts';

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

/** `scale`, or ten or more times that if it does not reach the whole range. */
export function finestFitting(scale: number, range: Range): Quantum {
  const quantum = centred(scale, range);
  return fits(quantum, range) || scale > 1e300 ? quantum : finestFitting(Number((scale * 10).toPrecision(15)), range);
}

/** The scale that spells values of this many decimals, or else the finest that reaches them all. */
export function quantumOfDecimals(axis: string, decimals: number, range: Range, warn: Warn): Quantum {
  let kept = Math.min(decimals, MOST_DECIMALS);
  while (kept > -300 && !fits(centred(Number(`1e${-kept}`), range), range)) kept--;
  const quantum = centred(Number(`1e${-kept}`), range);
  if (kept < decimals) warn(`${axis} has more digits than LAS holds, and is rounded to steps of ${quantum.scale}`);
  return quantum;
}

export function isOnLattice(field: Pick<Field, 'scale' | 'offset'>, { scale, offset }: Quantum): boolean {
  const [steps, shift] = [(field.scale as number) / scale, (field.offset as number) - offset];
  const slack = roundingSlack(field.offset as number, offset);
  return Math.abs(steps - Math.round(steps)) < 1e-9 && Math.abs(shift - Math.round(shift / scale) * scale) <= slack;
}

/** One lattice that all `fields` lie on, if there is one and `range` fits it. */
export function commonLattice(fields: readonly Quantum[], range: Range | undefined): Quantum | undefined {
  const scale = fields.map((field) => field.scale).reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a));
  const first = { scale, offset: fields[0].offset };
  if (fields.every((field) => field.scale === scale && field.offset === first.offset)) return first;
  if (!range || !fields.every((field) => isOnLattice(field, first))) return undefined;
  const moved = {
    scale,
    offset: first.offset + Math.round(((range[0] + range[1]) / 2 - first.offset) / scale) * scale,
  };
  return [first, moved].find((quantum) => fits(quantum, range));
}
