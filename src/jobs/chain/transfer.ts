// `transfer`: values from the nearest point of another cloud.
import { ArrayCache } from '../../base/cache.ts';
import { PointbinError } from '../../base/errors.ts';
import type { Run } from '../../base/run.ts';
import { type Spilled, SpillReader, spill } from '../../base/spill/store.ts';
import type { Crs } from '../../crs/crs.ts';
import { isPlaced, sameCrs } from '../../crs/resolve.ts';
import { atlasDataOf } from '../../neighbours/tiles/atlas.ts';
import { answerReader, type PassResult, runPass } from '../../neighbours/tiles/pass.ts';
import { withCloud } from '../../points/cloud.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { findDimension } from '../../points/dimensions.ts';
import { type HeldCloud, holdCloud } from '../../points/held/held-cloud.ts';
import { EVERY_POINT, reclassed } from '../../points/held/marks.ts';
import { numbersIn, readHeldColumn } from '../../points/held/part.ts';
import type { PointInputs } from '../../points/inputs/expand.ts';
import type { Box } from '../../region/box.ts';
import { DISTANCE } from './derived.ts';
import { metreOf } from './lengths.ts';
import { type NeighbourStage, type StageContext, withReach } from './stage.ts';
import { nearestTask } from './tasks.ts';

export function transferStage(fields: readonly string[], context: StageContext): NeighbourStage {
  const { cloud, options, run } = context;
  const { transfer, transferRadius: radius } = options;
  metreOf(context, '`transfer`');
  return {
    // The other cloud is read as far as needed; of this one, a point needs no neighbour.
    reach: 0,
    async run(held, window) {
      const others = await holdOthers(transfer as PointInputs, fields, withReach(window, radius ?? Infinity), context);
      const pass = {
        stage: 'transferring',
        task: nearestTask,
        settings: { radius },
        width: 2,
        asked: EVERY_POINT,
        takers: EVERY_POINT,
        others: atlasDataOf(others),
        window,
      };
      const result = await runPass(held, pass, run);
      if (result.answered === 0 && result.asked > 0 && !context.isShare) {
        run.warn(
          `no point of ${others.origin.name} is near enough to one of ${cloud.name}, so nothing was transferred`,
        );
      }
      held.lay([DISTANCE, ''], result.pieces, true);
      for (const field of fields) await copyField(field, others, held, result, run);
      others.close();
    },
  };
}

function holdOthers(
  inputs: PointInputs,
  fields: readonly string[],
  window: Box | undefined,
  { cloud, options, run }: StageContext,
): Promise<HeldCloud> {
  const { header, timeout, retries, ignoreBroken, grids } = options;
  const reading = { header, timeout, retries, ignoreBroken, grids };
  const hold = (other: Cloud): Promise<HeldCloud> => holdCloud(other, { dimensions: fields, window }, run);
  return withCloud(inputs, reading, run, (other) =>
    isPlaced(other.crs) && isPlaced(cloud.crs) && !sameCrs(other.crs as Crs, cloud.crs as Crs)
      ? withCloud(inputs, { ...reading, crs: cloud.crs as Crs }, run, hold)
      : hold(other),
  );
}

/** A part's points have their nearest in a few parts of the other cloud, whose values are kept at hand. */
async function copyField(
  field: string,
  others: HeldCloud,
  held: HeldCloud,
  { pieces }: PassResult,
  run: Run,
): Promise<void> {
  const firsts = atlasDataOf(others).parts.map(({ first }) => first);
  const [theirs, ours] = [new SpillReader(others.store), new SpillReader(held.store)];
  const recent = new ArrayCache<number, Float64Array>(run.memory / 8);
  const valuesOf = (at: number): Float64Array =>
    recent.remember(at, () => {
      const part = others.parts[at];
      const values = new Float64Array(part.count);
      readHeldColumn(theirs, part, findDimension(field, [...part.columns.keys()]) ?? field, values);
      return values;
    });
  const copied: Spilled[][] = [];
  for (const own of pieces) {
    copied.push(own.map((piece) => spill(held.store, valueRows(numbersIn(ours.bytes(piece)), firsts, valuesOf))));
    await run.checkpoint();
  }
  if (field !== 'classification') return held.lay([field], copied, false);
  // Later stages look for the class in the marks.
  const classesOf = answerReader(held, { pieces: copied });
  held.addClasses();
  await held.remark((marks, part) => {
    const classes = classesOf(part);
    for (let i = 0; i < marks.length; i++) {
      if ((classes[i] & 255) === classes[i]) marks[i] = reclassed(marks[i], classes[i]);
      else if (!Number.isNaN(classes[i]))
        throw new PointbinError(
          'BAD_DATA',
          `${others.origin.name}: has the class ${classes[i]}; classes run from 0 to 255`,
        );
    }
  }, run);
}

/** From rows of a position, a distance and a number to rows of a position and a value. */
function valueRows(
  nearest: Float64Array,
  firsts: readonly number[],
  valuesOf: (part: number) => Float64Array,
): Float64Array {
  const rows = new Float64Array((nearest.length / 3) * 2);
  let [first, values]: [number, Float64Array] = [0, new Float64Array(0)];
  for (let from = 0, to = 0; from < nearest.length; from += 3, to += 2) {
    const number = nearest[from + 2];
    if (number < first || number >= first + values.length) {
      const part = lastAtMost(firsts, number);
      [first, values] = [firsts[part], valuesOf(part)];
    }
    rows[to] = nearest[from];
    rows[to + 1] = values[number - first];
  }
  return rows;
}

function lastAtMost(ascending: readonly number[], value: number): number {
  let [low, high] = [0, ascending.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}
