// A cloud is all the inputs of a job, seen as one run of points in one CRS.

import { isBrokenInput } from '../base/bytes/location.ts';
import { PointbinError } from '../base/errors.ts';
import { formatCount, plural } from '../base/format.ts';
import type { Run } from '../base/run.ts';
import { mapInOrder } from '../base/threads/ordered.ts';
import type { Crs } from '../crs/crs.ts';
import { type Box, describeBox, NOWHERE, unionOf } from '../region/box.ts';
import type { Matrix } from '../region/matrix.ts';
import { CloudCrs, type CrsOptions, type Transform } from './cloud-crs.ts';
import type { Fingerprint } from './inputs/copies.ts';
import { expandInputs, type InputEntry, type PointInputs } from './inputs/expand.ts';
import { isLasSource } from './las/source.ts';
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

type Surveyed = Omit<Member, 'transform'> & {
  readonly entry: InputEntry;
  readonly crs: Crs | null;
  /** Bounds that its header claims and its points refute. */
  readonly refuted?: Box | null;
};

/** More inputs than this are closed after their headers are read, and opened again in their turn. */
const MOST_KEPT_OPEN = 16;
const HEADERS_AT_ONCE = 8;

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
    if (!(options.ignoreBroken && isBrokenInput(error))) throw error;
    if (!broken.has(name)) run.warn(`skipped: ${error.message}`);
    broken.add(name);
  };

  async function survey(entry: InputEntry): Promise<Surveyed> {
    const reopen = (): Promise<PointSource> => openSource(entry.input, context);
    if (entry.indexed) {
      const open = async (): Promise<PointSource> => checkedAgainstIndex(await reopen(), entry, context);
      return { ...entry.indexed, entry, name: entry.name, estimatedCount: entry.indexed.count, open };
    }
    let source = await reopen();
    if (!source.rereadable && options.reread) source = (await import('./replay.ts')).replayable(source, run.tmp);
    const { name, estimatedCount, header } = source;
    const refuted = (await hasWrongBounds(source)) ? header.bounds : null;
    const { count, crs } = header;
    const claims = { entry, name, estimatedCount, count, bounds: refuted ? null : header.bounds, crs, refuted };
    if (entries.length > MOST_KEPT_OPEN && isNamed(entry) && source.size !== null) {
      await source.close();
      return { ...claims, open: reopen };
    }
    kept.push(source);
    return { ...claims, open: lend(source) };
  }

  const members: Member[] = [];
  const fingerprints: Fingerprint[] = [];
  const liars: Surveyed[] = [];
  const surveys: Promise<unknown>[] = [];
  const tolerant = (entry: InputEntry): Promise<Surveyed | undefined> => {
    const result = survey(entry).catch((error) => void forgive(error, entry.name));
    if (surveys.push(result) > HEADERS_AT_ONCE) surveys.shift();
    return result;
  };
  try {
    for await (const surveyed of mapInOrder(entries, tolerant, () => HEADERS_AT_ONCE)) {
      if (!surveyed) continue;
      const { crs, entry, refuted, ...member } = surveyed;
      if (refuted) liars.push(surveyed);
      fingerprints.push({ ...member, path: entry.path, location: isNamed(entry) ? String(entry.input) : undefined });
      const transform = await system.admit(member.name, crs);
      members.push({ ...member, transform, bounds: await boundsOf(member, transform) });
      run.progress({ stage: 'opening', fraction: members.length / entries.length });
      if (members.length % 64 === 0) await run.checkpoint();
    }
    if (members.length === 0) throw new PointbinError('BAD_DATA', 'none of the inputs can be read');
    if (liars.length > 0) run.warn(whyUnbounded(liars, members.length));
    if (members.length > 1) await (await import('./inputs/copies.ts')).warnOfCopies(fingerprints, run.warn);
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

async function hasWrongBounds(source: PointSource): Promise<boolean> {
  try {
    return isLasSource(source) && (await (await import('./las/claims.ts')).refutesBounds(source));
  } catch (error) {
    await source.close();
    throw error;
  }
}

function whyUnbounded([{ name, refuted }, ...others]: readonly Surveyed[], inputs: number): string {
  const problem = `the bounds in the header (${describeBox(refuted as Box)}) are not those of the points`;
  const more = others.length > 0 ? ` (and ${formatCount(others.length)} more)` : '';
  const remedy = inputs > 1 ? '; a tile index written with `scan` (pointbin index) spares that' : '';
  return `${name}${more}: ${problem}, so the file is read to find them${remedy}`;
}

function checkedAgainstIndex(source: PointSource, { indexed }: InputEntry, { warn }: SourceContext): PointSource {
  const { count } = source.header;
  if (indexed && count !== null && indexed.count !== null && count !== indexed.count) {
    const problem = `has ${plural(count, 'point')}, but its index says ${formatCount(indexed.count)}`;
    warn(`${source.name}: ${problem}; tiles are passed over by the index, so write it again`);
  }
  return source;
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
