// A share is a band of rows of a job's grid, computed apart from the others. See docs/large-jobs.md.
import { PointbinError } from '../../base/errors.ts';
import { parseStoredRegion } from '../../raster/geotiff/own-metadata.ts';
import type { Raster } from '../../raster/raster.ts';
import type { Region, Window } from '../../region/region.ts';

/** Share `index` of `count`, from 1. */
export interface Subset {
  readonly index: number;
  readonly count: number;
}

/** Whatever decides a job's values, by name. Two shares belong together when these are equal. */
export type JobRecord = Readonly<Record<string, string>>;

/** What a share's file says of it. */
export interface ShareRecord {
  readonly subset: Subset;
  /** Of the whole job. */
  readonly region: Region;
  readonly job: JobRecord;
}

export const SHARE_REMEDY = 'write a tile index with `scan` (pointbin index), and give that as the input of all shares';

function matchSubset(text: string): Subset | undefined {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  return index >= 1 && index <= count && Number.isSafeInteger(count) ? { index, count } : undefined;
}

export function parseSubset(text: string): Subset {
  const subset = matchSubset(text);
  if (subset) return subset;
  throw new PointbinError('BAD_OPTION', `subset takes K/N with K from 1 to N, such as 3/8, not "${text}"`);
}

/** The rows of a share. With more shares than rows, some have none. */
export function shareWindow({ rows, cols }: Region, { index, count }: Subset): Window {
  const edge = (shares: number): number => Number((BigInt(rows) * BigInt(shares)) / BigInt(count));
  return { row: edge(index - 1), col: 0, rows: edge(index) - edge(index - 1), cols };
}

/** The rows that a share's file holds. A GeoTIFF cannot be empty, so a share without rows has one of nulls. */
export function storedWindow(region: Region, subset: Subset): Window {
  const window = shareWindow(region, subset);
  return { ...window, rows: Math.max(window.rows, 1) };
}

export function shareMetadata({ subset, region, job }: ShareRecord): Record<string, string> {
  return {
    share: `${subset.index}/${subset.count}`,
    share_region: JSON.stringify(region),
    share_job: JSON.stringify(job),
  };
}

/** Undefined for a raster that is not a share. */
export function shareRecordOf({ metadata }: Raster): ShareRecord | undefined {
  const [subset, region] = [matchSubset(metadata.share), parseStoredRegion(metadata.share_region)];
  try {
    return subset && region && { subset, region, job: { ...JSON.parse(metadata.share_job) } };
  } catch {
    return undefined;
  }
}

/** The metadata of a share, without what makes it one. */
export function withoutShare({ share, share_region, share_job, ...rest }: Raster['metadata']): Raster['metadata'] {
  return rest;
}

/** The first thing in which two jobs differ, for a message. */
export function jobDifference(job: JobRecord, other: JobRecord): string | undefined {
  const key = Object.keys({ ...job, ...other }).find((name) => job[name] !== other[name]);
  return key && `${key} is ${job[key] ?? 'not set'}, not ${other[key] ?? 'unset'}`;
}

/** Ascending numbers as "1-3,7", the form that Slurm takes too. */
export function numberRanges(numbers: readonly number[]): string {
  return numbers
    .map((number, i) => {
      const [continues, isContinued] = [numbers[i - 1] === number - 1, numbers[i + 1] === number + 1];
      if (continues) return isContinued ? '' : `-${number}`;
      return i === 0 ? `${number}` : `,${number}`;
    })
    .join('');
}
