// The statistics of r.univar and r3.univar.
import { PointbinError } from '../../base/errors.ts';
import { formatCount } from '../../base/format.ts';
import type { Run } from '../../base/run.ts';
import type { Raster } from '../raster.ts';
import { type Population, visitCells } from './cell-runs.ts';
import { Moments } from './moments.ts';
import { findRanks, type Search } from './ranks.ts';

/** Under GRASS's keys. Without any value, all but the counts are NaN. */
export interface Summary {
  readonly n: number;
  readonly null_cells: number;
  readonly cells: number;
  readonly min: number;
  readonly max: number;
  readonly range: number;
  readonly mean: number;
  readonly mean_of_abs: number;
  readonly stddev: number;
  readonly variance: number;
  readonly coeff_var: number;
  readonly sum: number;
  readonly sum_abs: number;
}

export interface Quantiles {
  readonly first_quartile: number;
  readonly median: number;
  readonly third_quartile: number;
  readonly percentiles: readonly { readonly percentile: number; readonly value: number }[];
}

export interface ZoneStatistics {
  /** Undefined without zones. */
  readonly zone?: number;
  readonly summary: Summary;
  /** Undefined unless percentiles were asked for. */
  readonly quantiles?: Quantiles;
}

/** A generous size for all that is kept about one zone. */
const BYTES_PER_ZONE = 2048;
/** This many zones fit in the allowance beyond the memory budget. */
const FREE_ZONES = 50_000;

async function momentsByZone(population: Population, run: Run): Promise<Map<number, Moments>> {
  const zones = new Map<number, Moments>();
  const most = FREE_ZONES + run.memory / 2 / BYTES_PER_ZONE;
  const momentsOf = (zone: number): Moments => {
    const moments = zones.get(zone) ?? new Moments();
    if (zones.set(zone, moments).size <= most) return moments;
    throw new PointbinError('LIMIT', `there are over ${formatCount(most)} zones; raise memory=, or merge some`);
  };
  await visitCells(
    population,
    run,
    (zone, values, start, end) => momentsOf(zone).add(values, start, end),
    (nulls) => {
      momentsOf(0).nulls += nulls;
    },
  );
  return zones;
}

function summaryOf(moments: Moments): Summary {
  const { n, nulls, variance } = moments;
  const totals = [moments.min, moments.max, moments.sum.value, moments.sumOfAbs.value];
  const [min, max, sum, sumOfAbs] = n > 0 ? totals : totals.fill(Number.NaN);
  const [mean, stddev] = [sum / n, Math.sqrt(variance)];
  return {
    n,
    null_cells: nulls,
    cells: n + nulls,
    min,
    max,
    range: max - min,
    mean,
    mean_of_abs: sumOfAbs / n,
    stddev,
    variance,
    coeff_var: mean === 0 ? Number.NaN : (stddev / mean) * 100,
    sum,
    sum_abs: sumOfAbs,
  };
}

/** GRASS's ranks among n sorted values: the first quartile, the two middle ones, the third, then the percentiles. */
function ranksOf(n: number, percentiles: readonly number[]): number[] {
  const positions = [n * 0.25, n / 2, (n + 1) / 2, n * 0.75, ...percentiles.map((percent) => n * 0.01 * percent)];
  return positions.map((position) => Math.max(0, Math.trunc(position - 0.5)));
}

function quantilesOf({ ranks, found }: Search, percentiles: readonly number[]): Quantiles {
  const [first, lower, upper, third, ...values] = ranks.map((rank) => found.get(rank) ?? Number.NaN);
  return {
    first_quartile: first,
    median: (lower + upper) / 2,
    third_quartile: third,
    percentiles: percentiles.map((percentile, index) => ({ percentile, value: values[index] })),
  };
}

/** Summarizes the cells of some rasters or volumes together, zone by zone if there are zones. */
export async function univar(
  population: Population,
  run: Run,
  percentiles?: readonly number[],
): Promise<ZoneStatistics[]> {
  const zones = [...(await momentsByZone(population, run))].sort(([a], [b]) => a - b);
  const searches = zones.map(([zone, { n, min, max }]): Search => {
    const ranks = percentiles ? ranksOf(n, percentiles) : [];
    return { zone, min, max, count: n, below: 0, ranks, found: new Map() };
  });
  const worthReading = searches.filter(({ count, ranks }) => count > 0 && ranks.length > 0);
  await findRanks(population, worthReading, run);
  return zones.map(([zone, moments], index) => ({
    zone: population.zones && zone,
    summary: summaryOf(moments),
    quantiles: percentiles && quantilesOf(searches[index], percentiles),
  }));
}

/** Of the first band, at every level. */
export async function summarize(raster: Raster, run: Run): Promise<Summary> {
  return (await univar({ rasters: [raster] }, run))[0].summary;
}
