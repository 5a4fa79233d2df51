import { flag, type Given, group, option } from '../../base/options/table.ts';
import { manyOf, numberFrom, oneOf, TEXT, wholeFrom } from '../../base/options/types.ts';
import { RUN_OPTIONS, type RunOptions } from '../../base/run.ts';
import { READ_OPTIONS } from '../../points/options.ts';

export const USUAL_PLACES = 5;

export const DIFF_OPTIONS = {
  ...group('Comparing', {
    only: option('PART', oneOf(['header', 'data']), 'header or data (default: both, or with fields the data)'),
    fields: option('A,B', manyOf(TEXT), 'the dimensions or bands to compare (default: all)'),
    tolerance: option('T', numberFrom(0), 'values no further apart than this are equal, in every field'),
    unordered: flag('points may come in any order'),
    places: option('N', wholeFrom(0, 1000), `how many places to show of each difference (default: ${USUAL_PLACES})`),
  }),
  ...READ_OPTIONS,
  ...RUN_OPTIONS,
};

export interface DiffOptions extends Given<typeof DIFF_OPTIONS>, RunOptions {}
