// From the text of `where` or `set` to a program.
import type { KernelName } from './kernels/table.ts';
import { Parser, type Term } from './parser.ts';
import { POINT_GRAMMAR, type PointLeaf } from './point-grammar.ts';
import { constantStep, type Program, type Step } from './program.ts';
import type { Tokens } from './tokens.ts';

export interface PointExpression extends Program {
  /** The names that it reads, as they were typed. They are its inputs, in this order. */
  readonly dimensions: readonly string[];
  /** Whether it takes one more input: the number of each point. */
  readonly isRandom: boolean;
}

const ONE_ARGUMENT = 'abs floor ceil round trunc sqrt exp log log10 sin cos tan asin acos atan isnan'.split(' ');

/** How many arguments each function takes. `min` and `max` take any number from two. */
const FUNCTIONS = new Map<string, readonly number[]>([
  ...ONE_ARGUMENT.map((name) => [name, [1]] as const),
  ...['pow', 'atan2', 'min', 'max'].map((name) => [name, [2]] as const),
  ['if', [3]],
  ['random', [0, 2]],
  ['gauss', [0, 2]],
]);

function functionOf({ call = '', args, at }: Term<PointLeaf>, tokens: Tokens): string {
  const name = call.slice(0, -2).toLowerCase();
  const counts = FUNCTIONS.get(name);
  if (!counts)
    throw tokens.error(
      `there is no function "${call.slice(0, -2)}"; there are ${[...FUNCTIONS.keys()].join(', ')}`,
      at,
    );
  const isFold = name === 'min' || name === 'max';
  if (counts.includes(args.length) || (isFold && args.length > 2)) return name;
  const hint = name === 'round' ? '; round(z / 0.25) * 0.25 gives multiples' : '';
  const wanted = `${counts.join(' or ')}${isFold ? ' or more' : ''} argument${`${counts}` === '1' ? '' : 's'}`;
  throw tokens.error(`${name}() takes ${wanted}, not ${args.length}${hint}`, at);
}

/** Reads to the end. Random calls are numbered from `firstPlace`; without it they are refused. */
export function readPointExpression(tokens: Tokens, firstPlace?: number): PointExpression {
  const parser = new Parser(tokens, POINT_GRAMMAR);
  const result = parser.expression();
  if (tokens.current) throw tokens.error('expected an operator such as &&, || or ==');
  const { terms } = parser;
  const dimensions = [...new Set(terms.flatMap(({ leaf }) => (typeof leaf === 'string' ? leaf : [])))];
  const steps: Step[] = [];
  const emit = (step: Step): number => steps.push(step) - 1;
  const apply = (kernel: string, ...args: number[]): number => emit({ kernel: kernel as KernelName, args });
  let draws = 0;

  function draw(at: number): number {
    if (firstPlace === undefined)
      throw tokens.error('random numbers are for `set`, which can make a dimension of them', at);
    const settings = ['0', String(firstPlace + draws++)];
    return emit({ kernel: 'random', args: [emit({ input: dimensions.length })], settings });
  }

  function called(term: Term<PointLeaf>, args: number[]): number {
    const name = functionOf(term, tokens);
    if (name === 'min' || name === 'max') return args.reduce((a, b) => apply(name, a, b));
    if (name !== 'random' && name !== 'gauss') return apply(name, ...args);
    const standard = name === 'random' ? draw(term.at) : apply('gauss', draw(term.at), draw(term.at));
    if (args.length === 0) return standard;
    const spread = name === 'random' ? apply('subtract', args[1], args[0]) : args[1];
    return apply('add', args[0], apply('multiply', standard, spread));
  }

  function stepOf(term: Term<PointLeaf>, args: number[]): number {
    const { leaf, call } = term;
    if (typeof leaf === 'string') return emit({ input: dimensions.indexOf(leaf) });
    // A list is no value of its own: the `in` after it takes it.
    if (call === undefined) return typeof leaf === 'number' ? emit(constantStep(leaf)) : -1;
    if (call === 'plus') return args[0];
    if (call !== 'in') return call.endsWith('()') ? called(term, args) : apply(call, ...args);
    const list = Float64Array.from(terms[term.args[1]].leaf as number[]).sort();
    return emit({ kernel: 'in', args: [args[0]], settings: Array.from(list, String) });
  }

  const stepsOfTerms: number[] = [];
  for (const term of terms)
    stepsOfTerms.push(
      stepOf(
        term,
        term.args.map((arg) => stepsOfTerms[arg]),
      ),
    );
  return { dimensions, isRandom: draws > 0, steps, results: [stepsOfTerms[result]] };
}
