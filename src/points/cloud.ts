// Opens the inputs of a job as one cloud.

import { isBrokenInput } from '../base/bytes/location.ts';
import { PointbinError } from '../base/errors.ts';
import { formatCount, plural } from '../base/format.ts';
import type { Run } from '../base/run.ts';
import { mapInOrder } from '../base/threads/ordered.ts';
import type { Crs } from '../crs/crs.ts';
import { type Box, describeBox } from '../region/box.ts';
import { type CrsOptions, isUtm, placeMembers, readCrsOptions } from './cloud-crs.ts';
import type { Cloud, Member } from './cloud-types.ts';
import type { Fingerprint } from './inputs/copies.ts';
import { expandInputs, type InputEntry, type PointInputs } from './inputs/expand.ts';
import { isLasSource } from './las/source.ts';
import { openSource } from './open.ts';
import type { PointSource, ReadOptions, SourceContext } from './source.ts';

export type { Cloud, Member };

export interface CloudOptions extends ReadOptions, CrsOptions {}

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
  const systems = readCrsOptions(options);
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
    if (!source.rereadable && (options.reread || isUtm(options.crs)))
      source = (await import('./replay.ts')).replayable(source, run.tmp);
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

  const members: Omit<Surveyed, 'entry'>[] = [];
  const placed = async (how: CrsOptions, placing: Run): Promise<Cloud> => ({
    name: members[0].name + (members.length > 1 ? ` (and ${members.length - 1} more)` : ''),
    ...(await placeMembers(members, how, placing)),
    count: total(members.map((member) => member.count)),
    estimatedCount: total(members.map((member) => member.estimatedCount)),
    paths: entries.flatMap((entry) => entry.path ?? []),
    rereadable: kept.every((source) => source.rereadable),
    broken,
    forgive,
    withLongitudesFrom: (westmost) => placed({ ...how, westmost }, placing),
    close,
  });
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
      const { entry, refuted, ...member } = surveyed;
      if (refuted) liars.push(surveyed);
      fingerprints.push({ ...member, path: entry.path, location: isNamed(entry) ? String(entry.input) : undefined });
      members.push(member);
      run.progress({ stage: 'opening', fraction: members.length / entries.length });
      if (members.length % 64 === 0) await run.checkpoint();
    }
    if (members.length === 0) throw new PointbinError('BAD_DATA', 'none of the inputs can be read');
    if (liars.length > 0) run.warn(whyUnbounded(liars, members.length));
    if (members.length > 1) await (await import('./inputs/copies.ts')).warnOfCopies(fingerprints, run.warn);
    if (!isUtm(options.crs)) return await placed(systems, run);
    const quiet = { ...run, warn: () => undefined };
    const inDegrees = await placed({ ...systems, crs: 'EPSG:4326' }, quiet);
    return await placed({ ...systems, crs: await (await import('./globe.ts')).utmOf(inDegrees, run) }, run);
  } catch (error) {
    await Promise.allSettled(surveys);
    await close();
    throw error;
  }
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

function total(counts: readonly (number | null)[]): number | null {
  return counts.every((count) => count !== null) ? counts.reduce((sum, count) => sum + count, 0) : null;
}
