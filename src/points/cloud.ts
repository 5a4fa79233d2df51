// A cloud is all the inputs of a job, seen as one run of points in one CRS.

import { PointbinError } from '../base/errors.ts';
import type { Run } from '../base/run.ts';
import { mapInOrder } from '../base/threads/ordered.ts';
import type { Crs } from '../crs/crs.ts';
import { type Box, NOWHERE, unionOf } from '../region/box.ts';
import type { Matrix } from '../region/matrix.ts';
import { CloudCrs, type CrsOptions, type Transform } from './cloud-crs.ts';
import { expandInputs, type InputEntry, type PointInputs } from './inputs/expand.ts';
import { openSource } from './open.ts';
import type { PointSource, ReadOptions, SourceContext } from './source.ts';

export interface CloudOptions extends ReadOptions, CrsOptions {}

/** One input of a cloud. */
export interface Member {
  readonly name: string;
  /** What its header claims; null when it does not say. */
  readonly count: number | null;
  readonly estimatedCount: number | null;
  /** What its header claims, in the cloud's CRS; null when it does not say, or says nonsense. */
  readonly bounds: Box | null;
  readonly transform?: Transform;
  /** The caller closes it. */
  open(): Promise<PointSource>;
}

export interface Cloud {
  /** For messages. */
  readonly name: string;
  readonly members: readonly Member[];
  /** For some of the inputs of a job: the number of the first among them all. */
  readonly firstMember?: number;
  readonly crs: Crs | null;
  /** What every point goes through once it is in that CRS. All bounds are those after it. */
  readonly moves?: readonly Matrix[];
  /** What the headers claim; null unless all say. */
  readonly bounds: Box | null;
  readonly count: number | null;
  readonly estimatedCount: number | null;
  /** The local files among the inputs, which no output may replace. */
  readonly paths: readonly string[];
  /** False if an input is a stream that was not opened for `reread`. */
  readonly rereadable: boolean;
  /** The inputs that `ignoreBroken` has passed over, whole or in part. */
  readonly broken: ReadonlySet<string>;
  /** Throws `error`, unless it is a fault of the input called `name` and `ignoreBroken` forgives it. */
  forgive(error: unknown, name: string): void;
  close(): Promise<void>;
}

/** More inputs than this are closed after their headers are read, and opened again in their turn. */
const MOST_KEPT_OPEN = 16;
const HEADERS_AT_ONCE = 8;
const FORGIVABLE = new Set(['BAD_DATA', 'UNSUPPORTED', 'NOT_FOUND']);

/** Reads the headers of all inputs. With `reread`, streams are kept in a temporary file for a second reading. */
export async function openCloud(
  inputs: PointInputs,
  options: CloudOptions & { reread?: boolean },
  run: Run,
): Promise<Cloud> {
  const context: SourceContext = { options, warn: run.warn, signal: run.signal, tmp: run.tmp };
  const system = new CloudCrs(options, run.warn);
  const entries = await expandInputs(inputs, context);
  const kept: PointSource[] = [];
  const broken = new Set<string>();
  const close = async (): Promise<void> => {
    await Promise.all(kept.splice(0).map((source) => source.close()));
  };
  const forgive = (error: unknown, name: string): void => {
    if (!(options.ignoreBroken && error instanceof PointbinError && FORGIVABLE.has(error.code))) throw error;
    if (!broken.has(name)) run.warn(`skipped: ${error.message}`);
    broken.add(name);
  };

  async function survey(entry: InputEntry): Promise<Omit<Member, 'transform'> & { crs: Crs | null }> {
    const reopen = (): Promise<PointSource> => openSource(entry.input, context);
    if (entry.indexed) return { ...entry.indexed, name: entry.name, estimatedCount: entry.indexed.count, open: reopen };
    let source = await reopen();
    if (!source.rereadable && options.reread) source = (await import('./replay.ts')).replayable(source, run.tmp);
    const { name, estimatedCount, header } = source;
    const claims = { name, estimatedCount, count: header.count, bounds: header.bounds, crs: header.crs };
    if (entries.length > MOST_KEPT_OPEN && isNamed(entry) && source.size !== null) {
      await source.close();
      return { ...claims, open: reopen };
    }
    kept.push(source);
    return { ...claims, open: lend(source) };
  }

  const members: Member[] = [];
  const surveys: Promise<unknown>[] = [];
  const tolerant = (entry: InputEntry): Promise<Awaited<ReturnType<typeof survey>> | undefined> => {
    const result = survey(entry).catch((error) => void forgive(error, entry.name));
    if (surveys.push(result) > HEADERS_AT_ONCE) surveys.shift();
    return result;
  };
  try {
    for await (const surveyed of mapInOrder(entries, tolerant, () => HEADERS_AT_ONCE)) {
      if (!surveyed) continue;
      const { crs, ...member } = surveyed;
      const transform = await system.admit(member.name, crs);
      members.push({ ...member, transform, bounds: await boundsOf(member, transform) });
      run.progress({ stage: 'opening', fraction: members.length / entries.length });
      if (members.length % 64 === 0) await run.checkpoint();
    }
    if (members.length === 0) throw new PointbinError('BAD_DATA', 'none of the inputs can be read');
  } catch (error) {
    await Promise.allSettled(surveys);
    await close();
    throw error;
  }

  const boxes = members.map((member) => member.bounds);
  return {
    name: members[0].name + (members.length > 1 ? ` (and ${members.length - 1} more)` : ''),
    members,
    crs: system.crs,
    bounds: boxes.every((box) => box !== null) ? boxes.reduce(unionOf) : null,
    count: total(members.map((member) => member.count)),
    estimatedCount: total(members.map((member) => member.estimatedCount)),
    paths: entries.flatMap((entry) => entry.path ?? []),
    rereadable: kept.every((source) => source.rereadable),
    broken,
    forgive,
    close,
  };
}

/** Runs `job` on the cloud of `inputs`, and closes it however that ends. */
export async function withCloud<T>(
  inputs: PointInputs,
  options: Parameters<typeof openCloud>[1],
  run: Run,
  job: (cloud: Cloud) => Promise<T>,
): Promise<T> {
  const cloud = await openCloud(inputs, options, run);
  try {
    return await job(cloud);
  } finally {
    await cloud.close();
  }
}

function isNamed({ input }: InputEntry): boolean {
  return input instanceof URL || (typeof input === 'string' && input !== '-');
}

/** A source that stays open until its cloud closes, whatever its borrowers do. */
function lend(source: PointSource): () => Promise<PointSource> {
  return async () => ({ ...source, parts: (window) => source.parts(window), close: async () => undefined });
}

async function boundsOf({ count, bounds }: Omit<Member, 'transform'>, transform?: Transform): Promise<Box | null> {
  if (count === 0) return NOWHERE;
  const isSane = bounds?.min.every(
    (min, axis) => min <= bounds.max[axis] && (axis === 2 || bounds.max[axis] - min < Infinity),
  );
  if (!bounds || !isSane) return null;
  return transform ? transform.toCloud(bounds) : bounds;
}

function total(counts: readonly (number | null)[]): number | null {
  return counts.every((count) => count !== null) ? counts.reduce((sum, count) => sum + count, 0) : null;
}
