// `set`: NAME = EXPRESSION for each point.
import { badOption } from '../errors.ts';
import { createEvaluator } from './evaluate.ts';
import { dimensionIn, POINT_TOKEN } from './point-grammar.ts';
import { type PointExpression, readPointExpression } from './point-program.ts';
import { Tokens } from './tokens.ts';

/** Plain data, also as JSON. */
export interface Assignment extends PointExpression {
  /** The dimension to change or add, as it was typed. */
  readonly name: string;
}

/**
 * `columns` come in the order of `dimensions`, and `into` may be one of them. `numbers` has each point's position in the
 * whole input; only an assignment that `isRandom` needs it.
 */
export type Assign = (
  columns: readonly Float64Array[],
  count: number,
  into: Float64Array,
  numbers?: Float64Array,
) => void;

/** More than one assignment has room for. */
const PLACES_EACH = 2 ** 16;

/** Each random call is told from every other by its place among them all. */
export function parseAssignments(texts: readonly string[]): Assignment[] {
  return texts.map((text, index) => {
    if (typeof text !== 'string') throw badOption('`set` takes text, such as "z = z + 1"');
    const tokens = new Tokens(text, POINT_TOKEN, texts.length > 1 ? `\`set\` ${index + 1}` : '`set`', 'BAD_OPTION');
    const name = dimensionIn(tokens.current);
    if (!name) throw tokens.error('expected the name of a dimension, as in "z = z + 1"');
    tokens.take();
    tokens.expect('=');
    return { name, ...readPointExpression(tokens, index * PLACES_EACH) };
  });
}

/** A random value depends on the seed (a whole number), the point's number and the call's place, and on nothing else. */
export function compileAssignment({ steps, results }: Assignment, seed = 0): Assign {
  const seeded = steps.map((step) =>
    'kernel' in step && step.kernel === 'random' ? { ...step, settings: step.settings?.with(0, String(seed)) } : step,
  );
  const evaluator = createEvaluator({ steps: seeded, results });
  return (columns, count, into, numbers) =>
    evaluator.run(numbers ? [...columns, numbers] : columns, count, (_, values, start) => into.set(values, start));
}
