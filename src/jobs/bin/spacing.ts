// The cell size of points that are already on a grid.
import { PointbinError } from '../../base/errors.ts';
import type { Run } from '../../base/run.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { scanCloud } from '../../points/scan.ts';

/** Two rows of any real grid. */
const SAMPLE = 500_000;
/** How far printing may have moved a coordinate, in cells. */
const TOLERANCE = 0.1;

/** Undefined for a single value, and NaN for values that are not evenly spaced. */
function stepOf(ascending: readonly number[]): number | undefined {
  const noise = 1e-12 * Math.max(Math.abs(ascending[0]), Math.abs(ascending.at(-1) as number));
  const gaps = ascending
    .slice(1)
    .map((value, at) => value - ascending[at])
    .filter((gap) => gap > noise);
  if (gaps.length === 0) return undefined;
  const least = gaps.reduce((a, b) => Math.min(a, b));
  // The least gap has the rounding of two coordinates; the mean of all gaps like it has far less.
  const single = gaps.filter((gap) => gap < 1.5 * least);
  const step = single.reduce((a, b) => a + b) / single.length;
  if (gaps.some((gap) => Math.abs(gap / step - Math.round(gap / step)) > TOLERANCE)) return Number.NaN;
  const span = gaps.reduce((a, b) => a + b);
  return Number((span / Math.round(span / step)).toPrecision(10));
}

export async function findSpacing(cloud: Cloud, run: Run): Promise<[number, number]> {
  const { histograms } = await scanCloud(cloud, { histograms: ['x', 'y'], selection: { count: SAMPLE } }, run);
  const [across, down] = [histograms.x, histograms.y].map((counts) => stepOf([...counts.keys()]));
  if (Number.isNaN(across) || Number.isNaN(down)) {
    throw new PointbinError(
      'BAD_DATA',
      `${cloud.name}: the points are not on a regular grid; give \`resolution\`, or drop \`centered\``,
    );
  }
  return [across ?? down ?? 1, down ?? across ?? 1];
}
