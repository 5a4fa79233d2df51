// Finds the shares of a job, and makes sure that they are all there and belong together.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { isAbsolute, join, sep } from 'node:path';
import { onFile, PointbinError } from '../../base/errors.ts';
import { formatCount } from '../../base/format.ts';
import type { Run } from '../../base/run.ts';
import { isPattern } from '../../points/inputs/folders.ts';
import { BlockCache } from '../../raster/cache.ts';
import { openRaster } from '../../raster/open.ts';
import type { Raster } from '../../raster/raster.ts';
import { jobDifference, type ShareRecord, shareRecordOf, storedWindow } from '../bin/share.ts';
import { formatOf } from '../grids/outputs.ts';

export interface Share extends ShareRecord {
  readonly path: string;
  readonly raster: Raster;
}

const MOST_GAPS_SHOWN = 20;

async function expandPart(part: string): Promise<string[]> {
  let paths = [part];
  if (!existsSync(part) && isPattern(part)) {
    const { glob } = await import('tinyglobby');
    paths = await glob(part.split(sep).join('/'), { absolute: isAbsolute(part), expandDirectories: false });
  } else if (onFile(part, () => statSync(part)).isDirectory()) {
    const names = onFile(part, () => readdirSync(part)).filter((name) => formatOf(name) === '.tif');
    paths = names.map((name) => join(part, name));
  }
  if (paths.length === 0) throw new PointbinError('NOT_FOUND', `${part}: there are no shares here; check the path`);
  return paths.sort();
}

/** It holds no descriptor, so thousands can be open, and needs no closing. */
export async function openShare(path: string, run: Run, blocks = new BlockCache(0)): Promise<Share> {
  const raster = await openRaster(path, { warn: run.warn, tmp: run.tmp, oneOfMany: blocks });
  const record = shareRecordOf(raster);
  if (!record) {
    await raster.close();
    throw new PointbinError('BAD_DATA', `${path}: is not a share; merge takes only what \`subset\` wrote`);
  }
  const expected = record.region.crop(storedWindow(record.region, record.subset));
  if (JSON.stringify(raster.region) === JSON.stringify(expected)) return { ...record, path, raster };
  throw new PointbinError('BAD_DATA', `${path}: is not on the grid of its share any more; compute it again`);
}

/** How a share differs from the first, if it does. */
function mismatch(share: Share, first: Share): string | undefined {
  const facts = ({ subset, region, raster }: Share): Record<string, string> => ({
    'the number of shares': String(subset.count),
    'the list of bands': raster.bands.map(({ name }) => name).join(','),
    ...Object.fromEntries(Object.entries(region).map(([key, value]) => [`the grid's ${key}`, String(value)])),
    'the kind': raster.isVolume ? 'a volume' : 'a raster',
    'the version': raster.metadata.software,
  });
  const crs = ({ raster }: Share): string => JSON.stringify(raster.crs);
  return (
    jobDifference(facts(share), facts(first)) ??
    jobDifference(share.job, first.job) ??
    (crs(share) === crs(first) ? undefined : 'the CRS differs')
  );
}

/** `shares` are in order, with none twice. */
function refuseGaps(shares: readonly Share[]): void {
  const { count } = shares[0].subset;
  if (shares.length === count) return;
  const present = [0, ...shares.map(({ subset }) => subset.index), count + 1];
  const gaps = present.slice(1).flatMap((next, i) => {
    const [first, last] = [present[i] + 1, next - 1];
    if (first > last) return [];
    return first === last ? `${first}/${count}` : `${first}/${count} to ${last}/${count}`;
  });
  const list = gaps.slice(0, MOST_GAPS_SHOWN).join(', ') + (gaps.length > MOST_GAPS_SHOWN ? ', ...' : '');
  const missing = count - shares.length;
  const subject = missing === 1 ? 'a share is' : `${formatCount(missing)} shares are`;
  const problem = `${subject} missing from the job of ${shares[0].path}: ${list}`;
  throw new PointbinError('NOT_FOUND', `${problem}; compute what is missing with \`subset\`, and merge again`);
}

/** All shares of one job, in order. `parts` are files, folders or glob patterns. */
export async function openShareSet(parts: readonly string[], cacheBytes: number, run: Run): Promise<Share[]> {
  const paths: string[][] = [];
  for (const part of parts) paths.push(await expandPart(part));
  const blocks = new BlockCache(cacheBytes);
  const byIndex = new Map<number, Share>();
  let first: Share | undefined;
  for (const path of paths.flat()) {
    const share = await openShare(path, run, blocks);
    first ??= share;
    const difference = mismatch(share, first);
    if (difference) {
      const problem = `is a share of another job than ${first.path} (${difference})`;
      throw new PointbinError('BAD_DATA', `${path}: ${problem}; compute all shares with one command`);
    }
    const { index, count } = share.subset;
    const twin = byIndex.get(index);
    if (twin)
      throw new PointbinError(
        'BAD_OPTION',
        `${path}: repeats share ${index}/${count}, which ${twin.path} is; give each once`,
      );
    byIndex.set(index, share);
    await run.checkpoint();
  }
  if (!first) throw new PointbinError('BAD_OPTION', 'no share was given');
  const shares = [...byIndex.values()].sort((a, b) => a.subset.index - b.subset.index);
  refuseGaps(shares);
  return shares;
}
