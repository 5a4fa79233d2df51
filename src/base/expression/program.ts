import type { KernelName } from './kernels/table.ts';

/** One value for each point or cell: a column that is given, a constant, or a kernel's result. */
export type Step =
  | { readonly input: number }
  /** As text, since JSON has no NaN or infinity. */
  | { readonly constant: string }
  | {
      readonly kernel: KernelName;
      /** Earlier steps, by their index. */
      readonly args: readonly number[];
      /** What the kernel needs besides, such as the members of a list. */
      readonly settings?: readonly string[];
    };

/** Expressions as plain data, which any thread can evaluate. */
export interface Program {
  readonly steps: readonly Step[];
  /** The steps whose values are wanted. */
  readonly results: readonly number[];
}

export function constantStep(value: number): Step {
  return { constant: Object.is(value, -0) ? '-0' : String(value) };
}
