import { formatCount } from '../../base/format.ts';
import type { Checked } from '../../base/options/table.ts';
import type { Run } from '../../base/run.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { findDimension, inStandardOrder, requireDimension } from '../../points/dimensions.ts';
import { scanCloud } from '../../points/scan.ts';
import { type Schema, schemaOf } from '../../points/write/schema.ts';
import { pairEqual } from './equal-rows.ts';
import { compareHeaders } from './headers.ts';
import { compareInOrder, type MatchRule } from './in-order.ts';
import { pairNear } from './near-rows.ts';
import { type DIFF_OPTIONS, USUAL_PLACES } from './options.ts';
import type { CloudComparison, Pair } from './result.ts';
import { Leftovers } from './rows.ts';
import { sharedField } from './values.ts';

type Settings = Checked<typeof DIFF_OPTIONS>;
type Data = Pick<CloudComparison, 'fields' | 'unmatched'> & { counts: number[] };

/** The dimensions to compare, by their names in the first cloud, and a line for those that only one has. */
function chooseDimensions(
  clouds: Pair<Cloud>,
  [a, b]: Pair<Schema>,
  fields?: readonly string[],
): { names: string[]; header: CloudComparison['header'] } {
  for (const field of fields ?? []) requireDimension(field, b.dimensions, clouds[1].name);
  const chosen = fields?.map((field) => requireDimension(field, a.dimensions, clouds[0].name));
  if (chosen) return { names: inStandardOrder(chosen), header: [] };
  const names = a.dimensions.filter((name) => findDimension(name, b.dimensions));
  const partners = names.map((name) => findDimension(name, b.dimensions));
  const [onlyA, onlyB] = [
    a.dimensions.filter((name) => !names.includes(name)),
    b.dimensions.filter((name) => !partners.includes(name)),
  ].map((lone) => lone.join(', '));
  const lone = { field: 'dimensions in only one', a: onlyA || 'none', b: onlyB || 'none' };
  return { names, header: onlyA || onlyB ? [lone] : [] };
}

async function compareData(
  clouds: Pair<Cloud>,
  rule: MatchRule,
  { only, unordered }: Settings,
  run: Run,
): Promise<Data> {
  if (only === 'header') {
    const counts = [];
    for (const cloud of clouds) counts.push(cloud.count ?? (await scanCloud(cloud, {}, run)).count);
    return { counts, fields: [] };
  }
  if (!unordered) return compareInOrder(clouds, rule, run);
  const leftovers = new Leftovers(rule);
  const counts = await (rule.tolerance > 0 ? pairNear : pairEqual)(clouds, rule, leftovers, run);
  return { counts, fields: [], unmatched: leftovers.found };
}

export async function compareClouds(clouds: Pair<Cloud>, options: Settings, run: Run): Promise<CloudComparison> {
  const { tolerance = 0, places = USUAL_PLACES } = options;
  const schemas = [await schemaOf(clouds[0]), await schemaOf(clouds[1])] as const;
  const { names, header: lone } = chooseDimensions(clouds, schemas, options.fields);
  const layouts = schemas.flatMap((schema) => schema.layouts);
  const rule = { fields: names.map((name) => sharedField(name, layouts)), tolerance, places };
  const { counts, ...data } = await compareData(clouds, rule, options, run);
  const header = [
    ...(counts[0] === counts[1] ? [] : [{ field: 'points', a: formatCount(counts[0]), b: formatCount(counts[1]) }]),
    ...lone,
    ...(options.only === 'data' ? [] : compareHeaders(schemas)),
  ];
  const isSameData = data.fields.every(({ differing }) => differing === 0) && !data.unmatched?.[0].count;
  return { same: header.length === 0 && isSameData, header, ...data };
}
