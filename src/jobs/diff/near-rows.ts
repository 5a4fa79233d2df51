// Pairs the points that are equal within a tolerance. The rows are cut into strips by their first field, and each strip
// is matched in memory. What could still have a partner in the next strip is carried over to it.
import { PointbinError } from '../../base/errors.ts';
import type { Run } from '../../base/run.ts';
import { Buckets } from '../../base/spill/buckets.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import type { MatchRule } from './in-order.ts';
import { matchRows, NO_PARTNER, UNDECIDED } from './matching.ts';
import type { Pair } from './result.ts';
import { rowKey } from './row-index.ts';
import { dealRows, type Leftovers, rowsIn } from './rows.ts';
import { REACH, valuesOf } from './values.ts';

/** Larger strips only take longer to sort. */
const MOST_ROWS_IN_STRIP = 2 ** 17;
const SAMPLES_IN_STRIP = 64;
/** What matching needs for a row, besides its values. */
const INDEX_BYTES = 64;

/** The least key of each strip but the first, from a sample. */
async function stripEdges(
  clouds: Pair<Cloud>,
  { fields }: MatchRule,
  rowsInStrip: number,
  run: Run,
): Promise<number[]> {
  const step = Math.ceil(rowsInStrip / SAMPLES_IN_STRIP);
  const sample: number[] = [];
  let at = 0;
  for (const cloud of clouds) {
    for await (const { count, columns } of valuesOf(cloud, fields.slice(0, 1), 'sampling', run)) {
      // The steps vary, so that they cannot keep time with the rows of a grid.
      for (; at < count; at += 1 + Math.floor(2 * step * ((sample.length * Math.SQRT2) % 1)))
        sample.push(rowKey(columns[0][at]));
      at -= count;
    }
  }
  const sorted = Float64Array.from(sample).sort();
  return [...new Set(sorted.filter((_, place) => place > 0 && place % SAMPLES_IN_STRIP === 0))];
}

function stripOf(edges: readonly number[], key: number): number {
  let low = 0;
  for (let high = edges.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (edges[middle] <= key) low = middle + 1;
    else high = middle;
  }
  return low;
}

function joinRows(carried: Float64Array, strip: Iterable<Float64Array>, most: number): Float64Array {
  const pieces = [carried];
  let length = carried.length;
  for (const piece of strip) {
    pieces.push(piece);
    length += piece.length;
    if (length <= most) continue;
    const problem = 'too many points are within the tolerance of each other to pair them in any order';
    throw new PointbinError('LIMIT', `${problem}; lower \`tolerance\`, or raise \`memory\``);
  }
  const values = new Float64Array(length);
  for (const piece of pieces.reverse()) {
    length -= piece.length;
    values.set(piece, length);
  }
  return values;
}

/** Returns the count of each cloud. */
export async function pairNear(
  clouds: Pair<Cloud>,
  rule: MatchRule,
  leftovers: Leftovers,
  run: Run,
): Promise<number[]> {
  const width = rule.fields.length + 1;
  const mostRows = run.memory / 2 / (2 * 8 * width + INDEX_BYTES);
  const edges = await stripEdges(clouds, rule, Math.min(mostRows / 4, MOST_ROWS_IN_STRIP), run);
  const buckets = run.own(new Buckets(8 * width, run.memory / 2, run.tmp));
  const counts = await dealRows(clouds, rule, buckets, (row) => stripOf(edges, rowKey(row[0])), run);
  let carried: Float64Array = new Float64Array(0);
  for (let strip = 0; strip <= edges.length; strip++) {
    run.progress({ stage: 'comparing', fraction: strip / (edges.length + 1) });
    const values = joinRows(carried, rowsIn(buckets, strip), mostRows * width);
    const openFrom = strip < edges.length ? edges[strip] - REACH * rule.tolerance : Number.NaN;
    const partners = await matchRows({ values, width }, rule.tolerance, openFrom, run);
    let kept = 0;
    for (let row = 0, start = 0; row < partners.length; row++, start += width) {
      if (partners[row] === NO_PARTNER) leftovers.add(values, start, values[start + width - 1], 1);
      else if (partners[row] === UNDECIDED) values.copyWithin(width * kept++, start, start + width);
    }
    carried = values.slice(0, width * kept);
  }
  return counts;
}
