// The bits of the header's global encoding that say what the points' values mean.
import type { Warn } from '../../../base/errors.ts';
import { type Schema, STANDARD_TIME_BIT } from '../../write/schema.ts';
import { MIXED_TIMES } from '../../write/times.ts';
import { hasWaves } from './format.ts';
import type { LasPlan } from './plan.ts';

const WAVES_INSIDE = 2;
const WAVES_BESIDE = 4;
const MADE_UP_RETURNS = 8;
/** Of LAS 1.5: times count from an offset in the header, for which LAS 1.4 has no place. */
const OFFSET_TIME = 64;
const WEEK = 7 * 24 * 3600;

/** The bits for waveforms and return numbers. */
export function pointBits(schema: Schema, { minorVersion, pointFormat }: LasPlan, warn: Warn): number {
  const { las, dimensions, partial } = schema;
  const own = las?.header.globalEncoding ?? 0;
  const any = own | (las?.others?.globalEncoding ?? 0);
  const waves = hasWaves(pointFormat) ? own & (WAVES_INSIDE | WAVES_BESIDE) : 0;
  if (waves & WAVES_BESIDE) warn("the waveforms stay in the input's .wdp file; copy it beside the output, by its name");
  if (any & (WAVES_INSIDE | WAVES_BESIDE) && hasWaves(pointFormat) && las?.others)
    warn(
      "only the first input's waveforms are kept, so the others' wave packets lead nowhere; convert them one by one",
    );
  if (any & WAVES_INSIDE && !hasWaves(pointFormat))
    warn(`point format ${pointFormat} has no waveforms; they are left out`);
  if (any & OFFSET_TIME && las?.header.minorVersion === 5)
    warn('the GPS times count from an offset that only LAS 1.5 states; they are written as they are, without it');
  const lacksReturns = !dimensions.includes('return_number') || partial?.includes('return_number');
  return waves | (minorVersion >= 3 && (lacksReturns || any & MADE_UP_RETURNS) ? MADE_UP_RETURNS : 0);
}

/** What the inputs state of their times; where they do not, what the least and greatest can be. */
export function timeBit(
  { las, timeTypes = ['unstated'], changed }: Schema,
  [min, max]: Float64Array,
  warn: Warn,
): number {
  const isBeyondWeek = min < 0 || max > WEEK;
  if (changed.includes('gps_time')) return isBeyondWeek ? STANDARD_TIME_BIT : 0;
  if (timeTypes.length === 0) return (las?.header.globalEncoding ?? 0) & STANDARD_TIME_BIT;
  const isStandard = timeTypes.includes('standard') || (timeTypes.includes('unstated') && isBeyondWeek);
  if (isStandard && timeTypes.includes('week') && min <= max) warn(MIXED_TIMES);
  return isStandard ? STANDARD_TIME_BIT : 0;
}
