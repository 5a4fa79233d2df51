// From a script of map algebra to a program, once the types of its maps are known.
import { badOption, PointbinError } from '../../errors.ts';
import type { Term } from '../parser.ts';
import type { Program } from '../program.ts';
import { placeInText } from '../tokens.ts';
import { MAP_FUNCTIONS } from './functions.ts';
import type { MapLeaf, MapReference, MapScript } from './grammar.ts';
import type { MapFunction } from './shapes.ts';
import { GRID_VARIABLES, type GridVariable, StepList, type Value, type ValueType } from './values.ts';

/** What fills a column: cells of a map, a fact of the grid, or the numbers of one call of rand(), counted from 0. */
export type MapInput = MapReference | { readonly variable: GridVariable } | { readonly draw: number };

/** Its results are the script's outputs. */
export interface MapProgram extends Program {
  readonly inputs: readonly MapInput[];
  readonly draws: number;
}

export interface LoweredScript {
  readonly program: MapProgram;
  readonly types: readonly ValueType[];
  /** What to say of a step that the evaluator calls troubled. */
  warningOf(step: number): string;
}

export interface MapFacts {
  readonly types: readonly ValueType[];
  /** Whether a map says what its values are measured in. */
  hasUnit(map: number): boolean;
  /** Why two such maps cannot be added or compared as they are, if they cannot. */
  clash(a: number, b: number): string | undefined;
}

const OVERFLOW = 'an integer is beyond 2,147,483,647 in some cells, and is wrapped or null as in GRASS; use double()';

function misuse(
  name: string,
  { least, most, takesPairs, takesWhole }: MapFunction,
  args: readonly Value[],
): string | undefined {
  if (args.length < least || args.length > most) {
    const count = least === most ? `${least}` : most === Infinity ? `${least} or more` : `${least} to ${most}`;
    return `${name}() takes ${count} argument${count === '1' ? '' : 's'}, not ${args.length}`;
  }
  if (takesPairs && args.length % 2 === 0) return `${name}() takes a value, and then an x and a y for each point`;
  if (takesWhole && args.some(({ type }) => type !== 'int32'))
    return 'this takes integers; compare with 0, or use int()';
  return undefined;
}

export function lowerMapScript({ text, source, terms, outputs }: MapScript, facts: MapFacts): LoweredScript {
  const list = new StepList();
  const inputs: MapInput[] = [];
  const stepsOfInputs = new Map<string, number>();
  const say = (at: number, problem: string): string => `${source}: ${placeInText(text, at)}: ${problem}`;
  let draws = 0;

  function column(input: MapInput): number {
    const key = JSON.stringify(input);
    if (!stepsOfInputs.has(key)) stepsOfInputs.set(key, list.add({ input: inputs.push(input) - 1 }));
    return stepsOfInputs.get(key) as number;
  }

  function leafValue(leaf: MapLeaf): Value {
    if ('value' in leaf) return { step: list.constant(leaf.value), type: leaf.type };
    if (leaf.modifier) return { step: column(leaf), type: leaf.modifier === '@' ? 'float64' : 'int32' };
    return { step: column(leaf), type: facts.types[leaf.map], unitOf: facts.hasUnit(leaf.map) ? leaf.map : undefined };
  }

  function sharedUnit(args: readonly Value[], at: number): number | undefined {
    const [first, ...others] = new Set(args.flatMap(({ unitOf }) => unitOf ?? []));
    const clash = others.map((other) => facts.clash(first, other)).find(Boolean);
    if (clash) throw new PointbinError('CRS', say(at, clash));
    return first;
  }

  function callValue({ call = '', at }: Term<MapLeaf>, args: readonly Value[]): Value {
    if (Object.hasOwn(GRID_VARIABLES, call)) {
      if (args.length > 0) throw badOption(say(at, `${call}() takes no arguments`));
      return { step: column({ variable: call as GridVariable }), type: GRID_VARIABLES[call as GridVariable] };
    }
    const called = MAP_FUNCTIONS.get(call);
    const problem = called ? misuse(call, called, args) : `there is no function "${call}"`;
    if (!called || problem) throw badOption(say(at, problem as string));
    const value = called.make(list, args, () => column({ draw: draws++ }));
    if (called.sameUnitFrom === undefined) return value;
    const unitOf = sharedUnit(args.slice(called.sameUnitFrom), at);
    return called.isTest ? value : { ...value, unitOf };
  }

  const values: Value[] = [];
  const places: number[] = [];
  for (const term of terms) {
    values.push(
      term.leaf
        ? leafValue(term.leaf)
        : callValue(
            term,
            term.args.map((arg) => values[arg]),
          ),
    );
    while (places.length < list.steps.length) places.push(term.at);
  }
  const { steps } = list;
  const results = [...outputs.values()].map((term) => values[term]);
  return {
    program: { steps, results: results.map(({ step }) => step), inputs, draws },
    types: results.map(({ type }) => type),
    warningOf(at) {
      const step = steps[at];
      const isGraph = 'kernel' in step && step.kernel === 'graph';
      return say(
        places[at],
        isGraph ? 'the x of its points must rise, and cells where they do not are null' : OVERFLOW,
      );
    },
  };
}
