// `where`: a test of each point.
import { badOption } from '../errors.ts';
import { createEvaluator } from './evaluate.ts';
import { POINT_TOKEN } from './point-grammar.ts';
import { type PointExpression, readPointExpression } from './point-program.ts';
import { Tokens } from './tokens.ts';

export type Where = PointExpression;

export function parseWhere(text: string): Where {
  if (typeof text !== 'string') throw badOption('where must be text, such as "class == 2"');
  return readPointExpression(new Tokens(text, POINT_TOKEN, '`where`', 'BAD_OPTION'));
}

/** A filter that clears `keep` for the points that fail. Its columns come in the order of `where.dimensions`. */
export function compileWhere(
  where: Where,
): (columns: readonly Float64Array[], count: number, keep: Uint8Array) => void {
  const evaluator = createEvaluator(where);
  return (columns, count, keep) => evaluator.run(columns, count, (_, passed, start) => keepPassed(passed, keep, start));
}

function keepPassed(passed: Float64Array, keep: Uint8Array, start: number): void {
  for (let i = 0; i < passed.length; i++) keep[start + i] &= +(Math.abs(passed[i]) > 0);
}
