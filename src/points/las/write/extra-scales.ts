// Which extra dimensions are stored as whole numbers of a step.
import { badOption } from '../../../base/errors.ts';
import { requireDimension } from '../../dimensions.ts';
import type { ExtraScale } from '../../write/options.ts';
import type { Schema } from '../../write/schema.ts';
import { fieldsOfFormat, RICHEST_FORMAT } from './format.ts';

/** A named dimension has its own step, and any other of the `measures` that the job computes has the one without a name. */
export function extraScalesOf(
  given: readonly ExtraScale[],
  { dimensions }: Schema,
  measures: readonly string[],
  input: string,
): Map<string, number> {
  const standard = fieldsOfFormat(RICHEST_FORMAT).map(({ name }) => name);
  const common = given.findLast(({ name }) => name === undefined)?.step;
  const computed = measures.filter((name) => !standard.includes(name));
  if (common !== undefined && computed.length === 0)
    throw badOption('`extraScale` finds no added dimension; give `add`, or name one of the input as in NAME=0.01');
  const steps = new Map(common === undefined ? [] : computed.map((name) => [name, common]));
  for (const { name, step } of given) {
    if (name === undefined) continue;
    const dimension = requireDimension(name, dimensions, input);
    if (standard.includes(dimension))
      throw badOption(`\`extraScale\` is for extra dimensions, and ${dimension} has a field of its own in LAS`);
    steps.set(dimension, step);
  }
  return steps;
}
