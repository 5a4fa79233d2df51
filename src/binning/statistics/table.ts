// The one table of statistics. Help text, validation and docs/statistics.md follow it.
import * as state from './accumulators.ts';
import { eigenvalues } from './eigenvalues.ts';
import { AT_HIGHEST } from './highest.ts';
import { coefficientOfVariation, kurtosis, skewness, sum, variance } from './moments.ts';
import * as order from './order-statistics.ts';
import type { Sample } from './sample.ts';

interface Traits {
  readonly description: string;
  /** Where the number passed to `finish` comes from: an option, the end of the method's name, or the grid. */
  readonly parameter?: 'pth' | 'trim' | 'NN' | 'H' | 'cell area';
  /** The value of a cell without points. Default: null. A band that has one is never filled. */
  readonly empty?: 0;
  /**
   * "count" and "code" are stored as integers, and are never filled. "value" is of the dimension's own size, which can
   * be too large for float32.
   */
  readonly result?: 'count' | 'code' | 'value';
  /** The dimension that it always takes, whatever the job's is. */
  readonly dimension?: string;
  /** In a volume, each voxel's result is divided by the total of its column. */
  readonly proportional?: boolean;
}

/** A statistic of a few running numbers per cell. */
export interface RunningStatistic extends Traits {
  readonly needs: state.Accumulator;
  finish(state: Float64Array, at: number, parameter: number): number;
}

/** A statistic of all of a cell's values: at one place in their order, in full order, or as they came. */
export interface OrderStatistic extends Traits {
  readonly needs: 'one rank' | 'sorted' | 'input order';
  finish(sample: Sample, parameter: number): number;
}

export type Statistic = RunningStatistic | OrderStatistic;

export function isRunning(statistic: Statistic): statistic is RunningStatistic {
  return typeof statistic.needs === 'object';
}

function running(
  description: string,
  needs: RunningStatistic['needs'],
  finish: RunningStatistic['finish'],
  traits: Partial<Traits> = {},
): Statistic {
  return { description, needs, finish, ...traits };
}

function ordered(
  description: string,
  needs: OrderStatistic['needs'],
  finish: OrderStatistic['finish'],
  traits: Partial<Traits> = {},
): Statistic {
  return { description, needs, finish, ...traits };
}

function shape(description: string, of: (largest: number, middle: number, least: number) => number): Statistic {
  return running(description, state.COVARIANCE, (cell, at) => {
    const values = eigenvalues(cell, at);
    return of(values[0], values[1], values[2]);
  });
}

const { COUNT, SUM, EXTREMES, MOMENTS, ABOVE, FIRST_ABOVE, INVERSE_DISTANCE } = state;
const VALUE = { result: 'value' } as const;
const TALLY = { result: 'count', empty: 0 } as const;
const BY_SOURCE = { ...TALLY, dimension: 'point_source_id' } as const;

export const STATISTICS: Readonly<Record<string, Statistic>> = {
  n: running('number of points', COUNT, (cell, at) => cell[at], TALLY),
  min: running('least value', EXTREMES, (cell, at) => cell[at + 1], VALUE),
  max: running('greatest value', EXTREMES, (cell, at) => cell[at + 2], VALUE),
  range: running('greatest minus least value', EXTREMES, (cell, at) => cell[at + 2] - cell[at + 1]),
  sum: running('sum of the values', SUM, sum, { ...VALUE, empty: 0 }),
  mean: running('mean', SUM, (cell, at) => sum(cell, at) / cell[at], VALUE),
  stddev: running('standard deviation, over N', MOMENTS, (cell, at) => Math.sqrt(variance(cell, at))),
  variance: running('variance, over N', MOMENTS, variance),
  coeff_var: running('standard deviation as a percentage of the mean', MOMENTS, coefficientOfVariation),
  median: ordered('median', 'one rank', order.median, VALUE),
  mode: ordered('most frequent integer part', 'input order', order.mode, { result: 'code' }),
  percentile: ordered("percentile `pth`, by GRASS's midpoint rule", 'one rank', order.midpointPercentile, {
    ...VALUE,
    parameter: 'pth',
  }),
  skewness: running("skewness, by GRASS's formula", MOMENTS, skewness),
  trimmean: ordered('mean without the lowest and highest `trim` percent', 'sorted', order.trimmedMean, {
    ...VALUE,
    parameter: 'trim',
  }),
  sidnmax: ordered('most points from one source ID', 'sorted', (ids) => order.pickFrequency(ids, Math.max), BY_SOURCE),
  sidnmin: ordered(
    'fewest points from one source ID',
    'sorted',
    (ids) => order.pickFrequency(ids, Math.min),
    BY_SOURCE,
  ),
  ev1: shape('largest eigenvalue of the covariance of x, y and z', (largest) => largest),
  ev2: shape('middle eigenvalue', (_, middle) => middle),
  ev3: shape('smallest eigenvalue', (_, __, least) => least),
  pNN: ordered('percentile NN, by linear interpolation', 'one rank', order.linearPercentile, {
    ...VALUE,
    parameter: 'NN',
  }),
  coverH: running('share of first returns above height H', FIRST_ABOVE, (cell, at) => cell[at + 2] / cell[at + 1], {
    parameter: 'H',
  }),
  aboveH: running('share of all points above height H', ABOVE, (cell, at) => cell[at + 1] / cell[at], {
    parameter: 'H',
  }),
  density: running('points per unit area', COUNT, (cell, at, area) => cell[at] / area, {
    empty: 0,
    parameter: 'cell area',
  }),
  idw: running(
    'mean weighted by inverse distance to the cell centre',
    INVERSE_DISTANCE,
    (cell, at) => cell[at + 1] + (cell[at + 4] > 0 ? cell[at + 5] / cell[at + 4] : cell[at + 3] / cell[at + 2]),
    VALUE,
  ),
  top: running('value of the highest point', AT_HIGHEST, (cell, at) => cell[at + 2], VALUE),
  kurtosis: running('kurtosis, 3 for a normal distribution', MOMENTS, kurtosis),
  iqr: ordered(
    'p75 minus p25',
    'sorted',
    (sample) => -order.linearPercentile(sample, 25) + order.linearPercentile(sample, 75),
  ),
  mad: ordered('median absolute deviation from the median', 'sorted', order.medianAbsoluteDeviation),
  linearity: shape('(ev1 - ev2) / ev1', (largest, middle) => (largest - middle) / largest),
  planarity: shape('(ev2 - ev3) / ev1', (largest, middle, least) => (middle - least) / largest),
  sphericity: shape('ev3 / ev1', (largest, _, least) => least / largest),
  proportional_n: running("share of its column's points", COUNT, (cell, at) => cell[at], {
    empty: 0,
    proportional: true,
  }),
  proportional_sum: running("share of its column's sum", SUM, sum, { empty: 0, proportional: true }),
};
