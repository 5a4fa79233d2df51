// Lengths that describe the world are in metres, and the points may be in any unit.
import { PointbinError } from '../../base/errors.ts';
import type { Crs } from '../../crs/crs.ts';
import { findLength } from '../../crs/units.ts';
import type { Box } from '../../region/box.ts';
import type { StageContext } from './stage.ts';

/** A metre in the units of x and y, and in those of z. `what` is the option that needs to know. */
export function metreOf(
  { cloud, options, run }: Pick<StageContext, 'cloud' | 'options' | 'run'>,
  what: string,
): { metre: number; zMetre: number } {
  const { isDegrees, horizontal, vertical } = unitsOfCrs(cloud.crs);
  const remedy = "add `crs: 'utm'`";
  if (isDegrees)
    throw new PointbinError('CRS', `${cloud.name}: is in degrees, and ${what} measures lengths; ${remedy}`);
  if (!cloud.crs && cloud.bounds && looksLikeDegrees(cloud.bounds)) {
    run.warn(`${what} takes the coordinates for metres; if they are degrees, give \`inputCrs\` and ${remedy}`);
  }
  // People scale z to bring it to the unit of x and y.
  return { metre: 1 / horizontal, zMetre: 1 / ((options.zscale ?? 1) === 1 ? vertical : horizontal) };
}

/** A small patch of the globe, with relief that is far more than its width. */
export function looksLikeDegrees({ min, max }: Box): boolean {
  const width = Math.max(max[0] - min[0], max[1] - min[1]);
  return (
    min[0] >= -180 &&
    max[0] <= 360 &&
    min[1] >= -90 &&
    max[1] <= 90 &&
    width > 0 &&
    width < 1 &&
    max[2] - min[2] > 50 * width
  );
}

function unitsOfCrs(crs: Crs | null): { isDegrees: boolean; horizontal: number; vertical: number } {
  const size = findLength(crs?.unit)?.size ?? 1;
  return { isDegrees: crs?.unit === 'degree', horizontal: size, vertical: size };
}
