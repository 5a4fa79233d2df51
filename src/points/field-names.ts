import { PointbinError } from '../base/errors.ts';
import { AXES } from './dimensions.ts';
import { withUniqueNames } from './records/layout.ts';
import type { SourceContext } from './source.ts';
import { givenFields } from './text/columns.ts';
import { axisCandidates, dimensionName } from './text/names.ts';

/** The dimension that each named column of a table gives. `columns` overrides the names, by place. */
export function dimensionsOfColumns(
  names: readonly string[],
  input: string,
  { options, warn }: SourceContext,
): string[] {
  const given = new Map([...givenFields(options.columns ?? [])].map(([dimension, column]) => [column, dimension]));
  if ([...given.keys()].some((column) => column >= names.length))
    throw new PointbinError('BAD_OPTION', `${input}: has ${names.length} numeric columns, too few for \`columns\``);
  const chosen = new Map(given);
  const listed = (some: readonly string[]): string => some.slice(0, 20).join(', ').replace(/\p{C}/gu, '?');
  for (const [at, places] of axisCandidates(names.map((name, column) => (given.has(column) ? '' : name))).entries()) {
    if ([...given.values()].includes(AXES[at])) continue;
    const remedy = `give its place with \`columns\`, such as ${AXES[at]}=${at + 1}`;
    if (places.length === 0)
      throw new PointbinError(
        'BAD_DATA',
        `${input}: has no ${AXES[at]} among its numbers (${listed(names)}); ${remedy}`,
      );
    if (places.length > 1)
      warn(
        `${input}: of ${listed(places.map((place) => names[place]))}, the first is read as ${AXES[at]}; or ${remedy}`,
      );
    chosen.set(places[0], AXES[at]);
  }
  // The chosen names go first, so that a column that repeats one is the one to be renamed.
  const order = [...chosen.keys(), ...[...names.keys()].filter((column) => !chosen.has(column))];
  const fields = order.map((at) => ({
    at,
    type: 'float64' as const,
    name: chosen.get(at) ?? dimensionName(names[at]),
  }));
  return withUniqueNames(fields)
    .sort((a, b) => a.at - b.at)
    .map(({ name }) => name);
}
