// From methods as users type them to the bands of a job.

import { PointbinError } from '../base/errors.ts';
import { checkBetween, listOf } from '../base/options/checks.ts';
import { type Checked, group, option } from '../base/options/table.ts';
import { manyOf, NUMBER, TEXT } from '../base/options/types.ts';
import { standardName } from '../points/dimensions.ts';
import { toCellType } from '../raster/cell-type.ts';
import type { CellType, TypeName } from '../raster/raster.ts';
import { STATISTICS, type Statistic } from './statistics/table.ts';

/** One band of a job, as plain data. */
export interface BandPlan {
  /** The method as it was typed. */
  readonly name: string;
  /** Its key in METHODS. */
  readonly statistic: string;
  readonly parameter: number;
  readonly dimension: string;
  /** The dimension is multiplied by this. */
  readonly scale: number;
  /** Default: the narrowest that does not spoil it. */
  readonly type?: CellType;
  /** For a proportional statistic: a column whose total is less than this is null. */
  readonly leastTotal?: number;
}

/** Methods that are read off a surface through the points, where the others are statistics of a cell's own. */
export const SURFACES = {
  tin: { description: 'the Delaunay triangulation, at the centre of the cell', result: 'value' },
  pitfree: { description: 'a canopy model without pits, from heights above the ground', result: 'value' },
} as const;

type Method = Pick<Statistic, 'description' | 'result' | 'empty' | 'parameter' | 'dimension' | 'proportional'>;

export const METHODS: Readonly<Record<string, Method>> = { ...STATISTICS, ...SURFACES };

export function isSurface({ statistic }: Pick<BandPlan, 'statistic'>): boolean {
  return Object.hasOwn(SURFACES, statistic);
}

export const METHOD_OPTIONS = group('Statistics', {
  method: option('A,B', manyOf(TEXT), 'the statistics, one for each band (default mean); see below'),
  dimension: option('NAME', TEXT, 'what they are statistics of (default z)', { decides: true }),
  pth: option('P', NUMBER, 'for percentile: 1 to 100', { decides: true }),
  trim: option('P', NUMBER, 'for trimmean: the percentage to drop at each end, 0 to 50', { decides: true }),
});

export interface MethodOptions extends Omit<Checked<typeof METHOD_OPTIONS>, 'method'> {
  /** Default: float32; int32 for counts; float64 where float32 would spoil a band. */
  readonly type?: TypeName;
}

/** `scale` applies to the job's own dimension. */
export function planBands(
  methods: string | readonly string[],
  options: MethodOptions & { scale?: number },
): BandPlan[] {
  const names = listOf(methods).map(String);
  const repeated = names.find((name, at) => names.indexOf(name) !== at);
  if (repeated) throw new PointbinError('BAD_OPTION', `the method ${repeated} is given twice; name each once`);
  if (names.length === 0) throw unknownMethod('');
  const type = options.type && toCellType(options.type);
  return names.map((name) => {
    const { statistic, suffix, prefix } = splitMethod(name);
    const dimension = METHODS[statistic].dimension ?? prefix;
    const parameter = parameterOf(name, statistic, suffix, options);
    return dimension === undefined
      ? { name, statistic, parameter, type, dimension: options.dimension ?? 'z', scale: options.scale ?? 1 }
      : { name, statistic, parameter, type, dimension, scale: 1 };
  });
}

/** The longest ending that is a method wins, so that "intensity_coeff_var" is no "var" of "intensity_coeff". */
function splitMethod(name: string): { statistic: string; suffix: number; prefix?: string } {
  const words = name.split('_');
  for (let at = 0; at < words.length; at++) {
    const method = words.slice(at).join('_').toLowerCase();
    const prefix = at > 0 ? words.slice(0, at).join('_') : undefined;
    const [, stem, digits] = method.match(/^([a-z]+)(-?\d+(?:\.\d+)?)$/) ?? [];
    const keys = stem ? [method, `${stem}NN`, `${stem}H`] : [method];
    const statistic = keys.find((key) => Object.hasOwn(METHODS, key));
    if (statistic) return { statistic, suffix: Number(digits), prefix };
  }
  throw unknownMethod(name);
}

function unknownMethod(name: string): PointbinError {
  const known = Object.keys(METHODS).join(', ');
  const more = 'a dimension may come first, as in intensity_mean';
  return new PointbinError('BAD_OPTION', `unknown method "${name}"; the methods are ${known}; ${more}`);
}

function parameterOf(name: string, statistic: string, suffix: number, options: MethodOptions): number {
  const { parameter } = METHODS[statistic];
  if (parameter === 'pth' || parameter === 'trim') {
    const [min, max] = parameter === 'pth' ? [1, 100] : [0, 50];
    if (options[parameter] !== undefined) return checkBetween(options[parameter], parameter, min, max);
    throw new PointbinError('BAD_OPTION', `the method ${name} needs \`${parameter}\`, from ${min} to ${max}`);
  }
  if (parameter === 'NN' && !(suffix >= 0 && suffix <= 100)) {
    throw new PointbinError('BAD_OPTION', `the method ${name} is no percentile; they run from p0 to p100`);
  }
  return parameter === 'NN' || parameter === 'H' ? suffix : 0;
}

/** Whether interpolating between its cells means anything. */
export function isFillable({ statistic }: BandPlan): boolean {
  const { empty, result } = METHODS[statistic];
  return empty === undefined && result !== 'code';
}

/** From here on float32 cannot tell one whole number from the next. */
const FLOAT32_INTEGERS = 2 ** 24;
const FINE_DIMENSIONS = ['x', 'y', 'gps_time'];

/** The type to store each band in, given the largest magnitude in each. */
export function bandTypes(bands: readonly BandPlan[], largest: ArrayLike<number>): CellType[] {
  return bands.map(({ statistic, dimension, type }, at): CellType => {
    const { result } = METHODS[statistic];
    if (type || !result) return type ?? 'float32';
    if (result !== 'value') return largest[at] < 2 ** 31 ? 'int32' : 'float64';
    const isFine = FINE_DIMENSIONS.includes(standardName(dimension) ?? '') || /time/i.test(dimension);
    return isFine || largest[at] > FLOAT32_INTEGERS ? 'float64' : 'float32';
  });
}
