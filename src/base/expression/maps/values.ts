// Typed values of map algebra. Each is held as float64, and is rounded or wrapped as its type would be.
import type { KernelName } from '../kernels/table.ts';
import { constantStep, type Step } from '../program.ts';

export type ValueType = 'int32' | 'float32' | 'float64';

export interface Value {
  /** The step that computes it. */
  readonly step: number;
  readonly type: ValueType;
  /** The map whose unit it has, while it is only added, subtracted or chosen. */
  readonly unitOf?: number;
}

/** Of the grid, or of a cell's place in it. */
export const GRID_VARIABLES = {
  row: 'int32',
  col: 'int32',
  depth: 'int32',
  nrows: 'int32',
  ncols: 'int32',
  ndepths: 'int32',
  x: 'float64',
  y: 'float64',
  z: 'float64',
  ewres: 'float64',
  nsres: 'float64',
  tbres: 'float64',
  area: 'float64',
} as const;

export type GridVariable = keyof typeof GRID_VARIABLES;

const NARROWEST_FIRST: readonly ValueType[] = ['int32', 'float32', 'float64'];

export function widestType(values: readonly Value[]): ValueType {
  return NARROWEST_FIRST.findLast((type) => values.some((value) => value.type === type)) ?? 'int32';
}

/** Makes the steps of a program. Its methods take steps by their index, and return one. */
export class StepList {
  readonly steps: Step[] = [];

  add(step: Step): number {
    return this.steps.push(step) - 1;
  }

  constant(value: number): number {
    return this.add(constantStep(value));
  }

  apply(kernel: KernelName, ...args: number[]): number {
    return this.add({ kernel, args });
  }

  /** `value` in a type that is no narrower. Only float32 can lose anything by that. */
  widened({ step, type }: Value, to: ValueType): number {
    if (to !== 'float32' || type !== 'int32') return step;
    const known = this.steps[step];
    return 'constant' in known ? this.constant(Math.fround(Number(known.constant))) : this.apply('fround', step);
  }

  /** The result of a kernel as C would store it: an integer truncated, a float rounded. */
  stored(step: number, type: ValueType): Value {
    return { step: type === 'float64' ? step : this.apply(type === 'int32' ? 'toWhole' : 'fround', step), type };
  }
}
