// Finds the shares of a job, and makes sure that they are all there and belong together.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { isAbsolute, join, sep } from 'node:path';
import { onFile, PointbinError } from '../../base/errors.ts';
import { formatCount } from '../../base/format.ts';
import type { Run } from '../../base/run.ts';
import type { Crs } from '../../crs/crs.ts';
import { isPattern } from '../../points/inputs/folders.ts';
import { type JobRecord, jobDifference, type Subset } from '../bin/share.ts';

export interface AnyShare {
  readonly path: string;
  readonly subset: Subset;
  readonly job: JobRecord;
}

export interface ShareKind<Share extends AnyShare> {
  /** The share that an entry of a folder is, or holds; undefined for none. */
  pathOf(entry: string): string | undefined;
  open(path: string): Promise<Share>;
  /** What the shares must agree on beside their job's options. */
  factsOf(share: Share): JobRecord;
  crsOf(share: Share): Crs | null;
}

const MOST_GAPS_SHOWN = 20;

async function expandPart(part: string, { pathOf }: Pick<ShareKind<AnyShare>, 'pathOf'>): Promise<string[]> {
  let paths = [pathOf(part) ?? part];
  if (!existsSync(part) && isPattern(part)) {
    const { glob } = await import('tinyglobby');
    paths = await glob(part.split(sep).join('/'), { absolute: isAbsolute(part), expandDirectories: false });
  } else if (onFile(part, () => statSync(paths[0])).isDirectory())
    paths = onFile(part, () => readdirSync(part)).flatMap((name) => pathOf(join(part, name)) ?? []);
  if (paths.length === 0) throw new PointbinError('NOT_FOUND', `${part}: there are no shares here; check the path`);
  return paths.sort();
}

/** How a share differs from the first, if it does. */
function mismatch<Share extends AnyShare>(share: Share, first: Share, kind: ShareKind<Share>): string | undefined {
  const facts = (any: Share): JobRecord => ({ 'the number of shares': String(any.subset.count), ...kind.factsOf(any) });
  const crs = (any: Share): string => JSON.stringify(kind.crsOf(any));
  return (
    jobDifference(share.job, first.job) ??
    jobDifference(facts(share), facts(first)) ??
    (crs(share) === crs(first) ? undefined : 'the CRS differs')
  );
}

/** `shares` are in order, with none twice. */
function refuseGaps(shares: readonly AnyShare[]): void {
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
export async function openShareSet<Share extends AnyShare>(
  parts: readonly string[],
  kind: ShareKind<Share>,
  run: Run,
): Promise<Share[]> {
  const paths: string[][] = [];
  for (const part of parts) paths.push(await expandPart(part, kind));
  const byIndex = new Map<number, Share>();
  let first: Share | undefined;
  for (const path of paths.flat()) {
    const share = await kind.open(path);
    first ??= share;
    const difference = mismatch(share, first, kind);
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
