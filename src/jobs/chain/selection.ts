// The selection of a job that passes points on.
import { PointbinError } from '../../base/errors.ts';
import { checkNumbers } from '../../base/options/checks.ts';
import type { Run } from '../../base/run.ts';
import type { Cloud } from '../../points/cloud.ts';
import { type Selection, type SelectOptions, toSelection } from '../../points/select/selection.ts';
import type { Schema } from '../../points/write/schema.ts';
import { flatBox, intersectionOf, isEmptyBox } from '../../region/box.ts';
import { Surveyor } from '../bin/surveyor.ts';
import { type Area, baseOf, checkHeightOptions, type HeightOptions } from './heights.ts';

export async function selectionFor(
  cloud: Cloud,
  options: SelectOptions & HeightOptions & { bounds?: readonly number[] },
  run: Run,
): Promise<Selection> {
  checkHeightOptions(options);
  const [west, south, east, north] = options.bounds ? checkNumbers(options.bounds, 'bounds', ['W', 'S', 'E', 'N']) : [];
  const box = options.bounds && flatBox(west, south, east, north);
  if (box && isEmptyBox(box))
    throw new PointbinError(
      'BAD_REGION',
      '`bounds` has an edge beyond its opposite; the order is west,south,east,north',
    );
  const selection = await toSelection(options);
  const area = async (): Promise<Area> => {
    // Measured, as a point beyond the bounds in its header would find no ground.
    const surveyor = new Surveyor(cloud, run);
    await surveyor.measure();
    const { bounds } = await surveyor.survey();
    const wanted = [box, selection.polygon?.box].filter((any) => any !== undefined).reduce(intersectionOf, bounds);
    return { whole: isEmptyBox(wanted) ? bounds : wanted, resolution: await surveyor.fineResolution() };
  };
  return { ...selection, box, base: await baseOf(cloud, options, area, run) };
}

/** The schema of the points that come out of a selection. */
export function selected(schema: Schema, { zscale = 1, base }: Selection): Schema {
  return zscale !== 1 || base ? { ...schema, changed: [...schema.changed, 'z'] } : schema;
}
