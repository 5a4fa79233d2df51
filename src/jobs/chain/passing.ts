// For the jobs that pass points on.

import { PointbinError } from '../../base/errors.ts';
import type { Checked } from '../../base/options/table.ts';
import { SHAPE_DIMENSIONS } from '../../neighbours/shape/dimensions.ts';
import { inStandardOrder } from '../../points/dimensions.ts';
import type { Selection } from '../../points/select/selection.ts';
import type { Schema } from '../../points/write/schema.ts';
import { flatBox, isEmptyBox } from '../../region/box.ts';
import type { Chain } from './chain.ts';
import type { BOUNDS_OPTIONS } from './options.ts';

export function boundsSelection({ bounds }: Checked<typeof BOUNDS_OPTIONS>): Pick<Selection, 'box'> {
  const box = bounds && flatBox(...bounds);
  if (box && isEmptyBox(box))
    throw new PointbinError(
      'BAD_REGION',
      '`bounds` has an edge beyond its opposite; the order is west,south,east,north',
    );
  return { box };
}

/** The schema of the points that come out of a chain. */
export function schemaAfter(schema: Schema, { changed, selection }: Chain): Schema {
  return {
    ...schema,
    dimensions: inStandardOrder([...schema.dimensions, ...changed]),
    partial: schema.partial?.filter((name) => !changed.includes(name)),
    changed: [...schema.changed, ...changed],
    ratios: SHAPE_DIMENSIONS.filter(
      (name) => changed.includes(name) && !selection.set?.some((set) => set.name === name),
    ),
  };
}
