// Finds the few points that make a grid far larger than the survey.
import { formatNumber, plural } from '../../base/format.ts';
import type { Run } from '../../base/run.ts';
import { readColumnsOf } from '../../points/batch-task.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { extentOf } from '../../points/ranges.ts';
import { type Box, NOWHERE, unionOf } from '../../region/box.ts';
import type { Survey } from './fit-grid.ts';

const SIDE = 64;
/** So few of the points can be outliers. */
const MOST_SHARE = 0.01;
/** Without them the extent is less than this share of its width. */
const SHRINKAGE = 1 / 8;

interface Cluster {
  count: number;
  box: Box;
  readonly example: readonly number[];
}

function widthOf({ min, max }: Box): number {
  return Math.max(max[0] - min[0], max[1] - min[1]);
}

async function clustersOf(cloud: Cloud, bounds: Box, run: Run): Promise<Cluster[]> {
  const size = widthOf(bounds) / (SIDE - 1);
  const clusters = new Map<number, Cluster>();
  const points = { cloud, selection: { needed: ['x', 'y'] } };
  for await (const { count, columns } of readColumnsOf(points, ['x', 'y'], 'looking for outliers', run)) {
    const [x, y] = columns;
    const keyOf = (i: number): number =>
      Math.floor((y[i] - bounds.min[1]) / size) * SIDE + Math.floor((x[i] - bounds.min[0]) / size);
    for (let start = 0, end = 1; start < count; start = end++) {
      const key = keyOf(start);
      while (end < count && keyOf(end) === key) end++;
      const cluster = clusters.get(key) ?? { count: 0, box: NOWHERE, example: [x[start], y[start]] };
      cluster.count += end - start;
      cluster.box = unionOf(cluster.box, extentOf([x.subarray(start, end), y.subarray(start, end)], end - start));
      clusters.set(key, cluster);
    }
  }
  return [...clusters.values()];
}

/** It reads the cloud, so call it only for a grid that is suspiciously empty. */
export async function warnOfOutliers(cloud: Cloud, { count, bounds }: Survey, run: Run): Promise<void> {
  const clusters = (await clustersOf(cloud, bounds, run)).sort((a, b) => b.count - a.count);
  let [box, left] = [NOWHERE, clusters.reduce((sum, cluster) => sum + cluster.count, 0)];
  const strays = clusters.filter((cluster) => {
    const joined = unionOf(box, cluster.box);
    if (left <= Math.max(1, MOST_SHARE * count) && widthOf(joined) > 2 * widthOf(box)) return true;
    [box, left] = [joined, left - cluster.count];
    return false;
  });
  if (strays.length === 0 || count < 100 || widthOf(box) > SHRINKAGE * widthOf(bounds)) return;
  const example = strays[0].example.map(formatNumber).join(', ');
  const problem = `has ${plural(left, 'outlier')} far from the other points, as at ${example}, so the grid is nearly empty`;
  const edges = [box.min[0], box.min[1]]
    .map(Math.floor)
    .concat([box.max[0], box.max[1]].map((edge) => Math.floor(edge) + 1));
  run.warn(`${cloud.name}: ${problem}; \`bounds: [${edges.join(', ')}]\` holds the rest`);
}
