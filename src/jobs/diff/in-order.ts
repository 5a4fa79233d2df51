// Compares two clouds point by point. It holds a batch of each, and nothing more.
import type { Run } from '../../base/run.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { type FieldComparison, orNull, type Pair } from './result.ts';
import { isWithin, type SharedField, valuesOf } from './values.ts';

type Tally = { -readonly [Key in keyof FieldComparison]: FieldComparison[Key] };

export interface MatchRule {
  readonly fields: readonly SharedField[];
  readonly tolerance: number;
  readonly places: number;
}

function tallyStretch(tally: Tally, [as, bs]: Float64Array[], before: number, { tolerance, places }: MatchRule): void {
  for (let i = 0; i < as.length; i++) {
    if (as[i] === bs[i]) continue;
    const distance = Math.abs(as[i] - bs[i]);
    if (distance > tally.largest) tally.largest = distance;
    if (isWithin(as[i], bs[i], tolerance)) continue;
    if (Number.isNaN(distance)) tally.nullInOne++;
    if (tally.differing++ < places)
      tally.first = [...tally.first, { point: before + i + 1, a: orNull(as[i]), b: orNull(bs[i]) }];
  }
}

export async function compareInOrder(
  clouds: Pair<Cloud>,
  rule: MatchRule,
  run: Run,
): Promise<{ counts: number[]; fields: FieldComparison[] }> {
  const fields = rule.fields.map(({ name }): Tally => ({ name, differing: 0, nullInOne: 0, largest: 0, first: [] }));
  const sides = clouds.map((cloud) => ({
    batches: valuesOf(cloud, rule.fields, 'comparing', run),
    columns: [] as Float64Array[],
    /** The places in the cloud of the batch's first point, and of its end. */
    start: 0,
    end: 0,
  }));
  try {
    for (let done = 0; ; ) {
      for (const side of sides.filter(({ end }) => end === done)) {
        const { value } = await side.batches.next();
        if (value) Object.assign(side, { columns: value.columns, start: done, end: done + value.count });
      }
      const end = Math.min(sides[0].end, sides[1].end);
      if (end === done) break;
      for (const [at, tally] of fields.entries()) {
        const stretches = sides.map(({ columns, start }) => columns[at].subarray(done - start, end - start));
        tallyStretch(tally, stretches, done, rule);
      }
      done = end;
    }
    for (const side of sides) for await (const { count } of side.batches) side.end += count;
    return { counts: sides.map(({ end }) => end), fields };
  } finally {
    for (const { batches } of sides) await batches.return(undefined);
  }
}
