// The shapes that the functions of map algebra have: how they take types and nulls.
import type { KernelName } from '../kernels/table.ts';
import { type StepList, type Value, type ValueType, widestType } from './values.ts';

export interface MapFunction {
  readonly least: number;
  readonly most: number;
  /** Its arguments are x and then pairs. */
  readonly takesPairs?: boolean;
  readonly takesWhole?: boolean;
  /** The arguments from this one on must be in one unit. */
  readonly sameUnitFrom?: number;
  /** Its result has no unit, whatever they have. */
  readonly isTest?: boolean;
  /** `draw` gives the step of a new random number from 0 up to 1. */
  make(list: StepList, args: readonly Value[], draw: () => number): Value;
}

type Traits = Omit<MapFunction, 'least' | 'most' | 'make'>;
type Count = number | readonly [least: number, most: number];
type Binary = (list: StepList, a: number, b: number, type: ValueType) => number;

export const ANY_NUMBER = [1, Infinity] as const;
export const ONE_UNIT = { sameUnitFrom: 0 };
export const WHOLE_ONLY = { takesWhole: true };

export function mapFunction(count: Count, make: MapFunction['make'], traits?: Traits): MapFunction {
  const [least, most] = typeof count === 'number' ? [count, count] : count;
  return { least, most, make, ...traits };
}

/** Takes its arguments in their widest type. */
export function inWidest(
  count: Count,
  make: (list: StepList, args: number[], type: ValueType) => Value,
  traits?: Traits,
): MapFunction {
  return mapFunction(
    count,
    (list, args) => {
      const type = widestType(args);
      return make(
        list,
        args.map((arg) => list.widened(arg, type)),
        type,
      );
    },
    traits,
  );
}

export function folded(count: Count, join: Binary, traits?: Traits): MapFunction {
  return inWidest(count, (list, args, type) => ({ step: args.reduce((a, b) => join(list, a, b, type)), type }), traits);
}

export function inDouble(count: Count, make: (list: StepList, args: number[]) => number, traits?: Traits): MapFunction {
  return mapFunction(
    count,
    (list, args) => ({
      step: make(
        list,
        args.map(({ step }) => step),
      ),
      type: 'float64',
    }),
    traits,
  );
}

export const byKernel =
  (kernel: KernelName): Binary =>
  (list, a, b) =>
    list.apply(kernel, a, b);
export const keepingNull =
  (kernel: KernelName): Binary =>
  (list, a, b) =>
    list.apply('keepNull', list.apply(kernel, a, b), a, b);
export const times = (list: StepList, step: number, factor: number): number =>
  list.apply('multiply', step, list.constant(factor));
export const ifPositive = (list: StepList, x: number): number =>
  list.apply('if', list.apply('gt', x, list.constant(0)), x, list.constant(Number.NaN));

/** Integers wrap, and some need a kernel of their own for that. */
export function arithmetic(kernel: KernelName, whole?: KernelName): Binary {
  return (list, a, b, type) => {
    if (type !== 'int32') return list.stored(list.apply(kernel, a, b), type).step;
    return whole ? list.apply(whole, a, b) : list.apply('wrap', list.apply(kernel, a, b));
  };
}

export const dividing =
  (kernel: KernelName): Binary =>
  (list, a, b, type) =>
    list.stored(list.apply(kernel, a, list.apply('nullForZero', b)), type).step;

export const comparison = (kernel: KernelName): MapFunction =>
  inWidest(2, (list, [a, b], type) => ({ step: keepingNull(kernel)(list, a, b, type), type: 'int32' }), {
    ...ONE_UNIT,
    isTest: true,
  });

/** A single argument counts as true or false too. */
export const logical = (join: Binary): MapFunction =>
  inWidest(
    ANY_NUMBER,
    (list, args, type) => ({ step: args.reduce((a, b) => join(list, a, b, type), args[0]), type }),
    WHOLE_ONLY,
  );

/** &&& and |||: an argument that settles the answer does so even beside a null. */
export function settling(answer: 0 | 1): Binary {
  return (list, a, b) => {
    const settles = (x: number): number => list.apply(answer ? 'ne' : 'eq', x, list.constant(0));
    const otherwise = list.apply('keepNull', list.constant(1 - answer), a, b);
    return list.apply('if', list.apply('or', settles(a), settles(b)), list.constant(answer), otherwise);
  };
}

export const sameType = (kernel: KernelName): MapFunction =>
  inWidest(
    1,
    (list, [x], type) => {
      const step = list.apply(kernel, x);
      return { step: type === 'int32' ? list.apply('wrap', step) : step, type };
    },
    ONE_UNIT,
  );

export const ofList = (kernel: 'median' | 'mode', skipsNull: boolean): MapFunction =>
  inWidest(
    ANY_NUMBER,
    (list, args, type) => list.stored(list.add({ kernel, args, settings: [`${skipsNull ? 1 : args.length}`] }), type),
    ONE_UNIT,
  );
