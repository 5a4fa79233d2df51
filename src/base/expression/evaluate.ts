// `where`: a test over dimensions, run a block of points at a time. The user's text never becomes code.
import { BINARY, UNARY } from './operators.ts';
import type { Step, Where } from './parser.ts';

export { parseWhere, type Where } from './parser.ts';

/** Small enough that every intermediate result stays in the processor's cache. */
const BLOCK = 1024;

/** A filter that clears `keep` for the points that fail. Its columns come in the order of `where.dimensions`. */
export function compileWhere(
  where: Where,
): (columns: readonly Float64Array[], count: number, keep: Uint8Array) => void {
  const steps = where.steps.map(compileStep);
  const stack = new Stack();
  return (columns, count, keep) => {
    for (let start = 0; start < count; start += BLOCK) {
      const length = Math.min(BLOCK, count - start);
      const block = columns.map((column) => column.subarray(start, start + length));
      for (const step of steps) step(stack, block, length);
      const passed = stack.pop();
      for (let i = 0; i < length; i++) keep[start + i] &= +(Math.abs(passed[i]) > 0);
    }
  };
}

/** Operands waiting for their operator. Each level has one array of its own for results. */
class Stack {
  readonly #operands: Float64Array[] = [];
  readonly #results: Float64Array[] = [];

  push(operand: Float64Array): void {
    this.#operands.push(operand);
  }

  /** Pushes an array for the caller to fill. */
  pushResult(): Float64Array {
    const level = this.#operands.length;
    this.#results[level] ??= new Float64Array(BLOCK);
    this.push(this.#results[level]);
    return this.#results[level];
  }

  pop(): Float64Array {
    return this.#operands.pop() as Float64Array;
  }
}

function compileStep(step: Step): (stack: Stack, block: readonly Float64Array[], length: number) => void {
  switch (step.kind) {
    case 'number':
      return (stack, _, length) => stack.pushResult().fill(step.value, 0, length);
    case 'dimension':
      return (stack, block) => stack.push(block[step.index]);
    case 'unary':
      return (stack, _, length) => {
        const operand = stack.pop();
        UNARY[step.operator](stack.pushResult(), operand, length);
      };
    case 'binary':
      return (stack, _, length) => {
        const right = stack.pop();
        const left = stack.pop();
        BINARY[step.operator](stack.pushResult(), left, right, length);
      };
    case 'in': {
      const members = new Set(step.values);
      return (stack, _, length) => {
        const operand = stack.pop();
        const result = stack.pushResult();
        for (let i = 0; i < length; i++) result[i] = +members.has(operand[i]);
      };
    }
  }
}
