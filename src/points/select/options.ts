import { type Checked, flag, group, option } from '../../base/options/table.ts';
import { manyOf, oneOf, TEXT, tupleOf, wholeFrom } from '../../base/options/types.ts';
import type { Run } from '../../base/run.ts';
import type { Whereabouts } from '../../region/polygon/load.ts';
import { POLYGON_OPTIONS } from '../../region/polygon/options.ts';
import type { Selection } from './selection.ts';

export const CLASSES = manyOf(wholeFrom(0));

export const SELECT_OPTIONS = group(
  'Selection',
  {
    classFilter: option('A,B', CLASSES, 'keep these classes'),
    dropNoise: flag('leave out noise (classes 7 and 18) and withheld points'),
    returnFilter: option(
      'KIND',
      manyOf(oneOf(['first', 'mid', 'last'])),
      'keep first, mid or last returns; a single return is first and last',
    ),
    zrange: option(
      'MIN,MAX',
      tupleOf(['MIN', 'MAX'], { infinite: true }),
      'keep z in this range, after any scale and base',
    ),
    where: option('TEST', TEXT, "keep points that pass, such as 'class == 2 && !withheld'"),
    ...POLYGON_OPTIONS,
    every: option('N', wholeFrom(1), 'take every Nth point of the input'),
    count: option('N', wholeFrom(1), 'take only the first N points of the input, after `every`'),
  },
  { decides: true },
);

export async function toSelection(
  options: Checked<typeof SELECT_OPTIONS>,
  points: Whereabouts,
  run: Run,
): Promise<Selection> {
  const { classFilter: classes, returnFilter: returns, zrange, where, polygon, every, count } = options;
  return {
    every,
    count,
    classes,
    dropsNoise: options.dropNoise || undefined,
    returns,
    polygon:
      polygon === undefined
        ? polygon
        : await (await import('../../region/polygon/load.ts')).loadPolygon(options, points, {
            ...run,
            options: options as object,
          }),
    zrange: zrange && [Math.min(...zrange), Math.max(...zrange)],
    where: where === undefined ? where : (await import('../../base/expression/where.ts')).parseWhere(where),
  };
}
