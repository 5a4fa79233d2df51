// The one evaluator: a program over columns, a block of values at a time. The user's text never becomes code.
import { KERNELS } from './kernels/table.ts';
import type { Program, Step } from './program.ts';

/** Small enough that every intermediate result stays in the processor's cache. */
const BLOCK = 1024;

/** Takes a block of the values of one result, from `start` on. They last until it returns. */
export type TakeResult = (result: number, values: Float64Array, start: number) => void;

export interface Evaluator {
  run(inputs: readonly Float64Array[], count: number, take: TakeResult): void;
  /** The steps whose kernels have met something worth a warning. */
  readonly troubled: ReadonlySet<number>;
}

function argumentsOf(step: Step): readonly number[] {
  return 'args' in step ? step.args : [];
}

/** For each step that a result depends on, the last step to read it. */
function lastReaders({ steps, results }: Program): Map<number, number> {
  const readers = new Map(results.map((result) => [result, Infinity]));
  for (let at = steps.length - 1; at >= 0; at--) {
    if (!readers.has(at)) continue;
    for (const arg of argumentsOf(steps[at])) if (!readers.has(arg)) readers.set(arg, at);
  }
  return readers;
}

/** Fills the step's array for the block that starts at `start`. */
type Action = (inputs: readonly Float64Array[], start: number, length: number) => void;

export function createEvaluator(program: Program): Evaluator {
  const readers = lastReaders(program);
  const troubled = new Set<number>();
  const arrays: Float64Array[] = [];
  const spares: Float64Array[] = [];

  function actionOf(step: Step, at: number): Action {
    const out = arrays[at];
    if ('input' in step) return (inputs, start, length) => out.set(inputs[step.input].subarray(start, start + length));
    if ('constant' in step) {
      const value = Number(step.constant);
      return (_, __, length) => out.fill(value, 0, length);
    }
    const [kernel, args] = [KERNELS[step.kernel], step.args.map((arg) => arrays[arg])];
    const settings = Float64Array.from(step.settings ?? [], Number);
    return (_, __, length) => {
      if (kernel(out, args, length, settings)) troubled.add(at);
    };
  }

  const actions = program.steps.flatMap((step, at) => {
    if (!readers.has(at)) return [];
    // A kernel reads a value before it writes in its place, so a result may take the array of an argument.
    for (const arg of new Set(argumentsOf(step))) if (readers.get(arg) === at) spares.push(arrays[arg]);
    arrays[at] = spares.pop() ?? new Float64Array(BLOCK);
    return actionOf(step, at);
  });

  return {
    troubled,
    run(inputs, count, take) {
      for (let start = 0; start < count; start += BLOCK) {
        const length = Math.min(BLOCK, count - start);
        for (const action of actions) action(inputs, start, length);
        for (const [result, step] of program.results.entries()) take(result, arrays[step].subarray(0, length), start);
      }
    },
  };
}
