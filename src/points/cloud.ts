// Opens the inputs of a job as one cloud.

import { existsSync, statSync } from 'node:fs';
import { isBrokenInput } from '../base/bytes/location.ts';
import { PointbinError } from '../base/errors.ts';
import { MEGABYTE } from '../base/format.ts';
import type { Run } from '../base/run.ts';
import { mapInOrder } from '../base/threads/ordered.ts';
import { type CrsOptions, isUtm, placeMembers, readCrsOptions } from './cloud-crs.ts';
import type { Cloud, Member } from './cloud-types.ts';
import { type Distant, type InputEntry, isNamed } from './inputs/entry.ts';
import { expandInputs, type PointInputs } from './inputs/expand.ts';
import { fromHeader, fromIndex, guesserAfter, openEntry, type Surveyed, warnOfRefuted } from './inputs/survey.ts';
import type { PointSource, ReadOptions, SourceContext } from './source.ts';

export type { Cloud, Member };

export interface CloudOptions extends ReadOptions, CrsOptions {}

/** More inputs than this are closed after their headers are read, and opened again in their turn. */
const MOST_KEPT_OPEN = 16;
const HEADERS_AT_ONCE = 8;

/** In any format, files of this size hold enough points to be worth the workers. */
const MIN_BYTES_FOR_WORKERS = 16 * MEGABYTE;

/**
 * Reads the headers of all inputs. With `reread`, streams are kept in a temporary file for a second reading. With
 * `readsAll`, the workers for a large cloud start meanwhile.
 */
export async function openCloud(
  inputs: PointInputs,
  options: CloudOptions & { reread?: boolean; readsAll?: boolean },
  run: Run,
): Promise<Cloud> {
  const context: SourceContext = { options, warn: run.warn, signal: run.signal, tmp: run.tmp };
  const systems = readCrsOptions(options);
  const entries = await expandInputs(inputs, context);
  if (options.readsAll && isLarge(entries)) await run.pool.spread();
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
    if (entry.indexed) return fromIndex(entry, entry.indexed, context);
    const reopen = (): Promise<PointSource> => openEntry(entry, context);
    let source = await reopen();
    if (!source.rereadable && (options.reread || isUtm(options.crs)))
      source = (await import('./replay.ts')).replayable(source, run.tmp);
    if (entries.length > MOST_KEPT_OPEN && isNamed(entry) && source.size !== null) {
      return { ...(await fromHeader(entry, source).finally(() => source.close())), open: reopen };
    }
    kept.push(source);
    return { ...(await fromHeader(entry, source)), open: lend(source) };
  }

  const members: (Surveyed & Pick<Member, 'isOutside' | 'isLeftOut'>)[] = [];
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
  try {
    const distant = await distantOf(entries, options, context);
    const near = entries.filter((entry) => entry.indexed || !distant.has(entry));
    const surveyed = await surveyAll(
      near,
      (entry) => survey(entry).catch((error) => void forgive(error, entry.name)),
      run,
    );
    const inputs = [...surveyed.values()];
    if (inputs.length === 0) throw new PointbinError('BAD_DATA', 'none of the inputs can be read');
    const guess = guesserAfter(inputs, context);
    for (const entry of entries) {
      const place = distant.get(entry);
      const input = surveyed.get(entry) ?? (place && guess(entry, place));
      if (input) members.push({ ...input, isOutside: place?.isOutside, isLeftOut: place?.isLeftOut });
    }
    warnOfRefuted(inputs, run.warn);
    if (inputs.length > 1) await (await import('./inputs/copies.ts')).warnOfCopies(inputs, run.warn);
    if (!isUtm(options.crs)) return await placed(systems, run);
    const inDegrees = await placed({ ...systems, crs: 'EPSG:4326' }, { ...run, warn: () => undefined });
    return await placed({ ...systems, crs: await (await import('./globe.ts')).utmOf(inDegrees, run) }, run);
  } catch (error) {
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

function isLarge(entries: readonly InputEntry[]): boolean {
  let bytes = 0;
  return entries.some(({ path }) => {
    bytes += path !== undefined && existsSync(path) ? statSync(path).size : 0;
    return bytes >= MIN_BYTES_FOR_WORKERS;
  });
}

async function distantOf(
  entries: readonly InputEntry[],
  options: CloudOptions,
  context: SourceContext,
): Promise<Map<InputEntry, Distant>> {
  if (!entries.some(({ indexed, footprint }) => indexed ?? footprint)) return new Map();
  return (await import('./inputs/focus.ts')).distantTiles(entries, options, context);
}

/** Without those that `survey` passes over. When one fails, those under way still end first, so as to be closed. */
async function surveyAll(
  entries: readonly InputEntry[],
  survey: (entry: InputEntry) => Promise<Surveyed | undefined>,
  run: Run,
): Promise<Map<InputEntry, Surveyed>> {
  const surveyed = new Map<InputEntry, Surveyed>();
  const latest: Promise<unknown>[] = [];
  const start = (entry: InputEntry): Promise<Surveyed | undefined> => {
    const result = survey(entry);
    if (latest.push(result) > HEADERS_AT_ONCE) latest.shift();
    return result;
  };
  try {
    for await (const input of mapInOrder(entries, start, () => HEADERS_AT_ONCE)) {
      if (!input) continue;
      surveyed.set(input.entry, input);
      run.progress({ stage: 'opening', fraction: surveyed.size / entries.length });
      if (surveyed.size % 64 === 0) await run.checkpoint();
    }
    return surveyed;
  } finally {
    await Promise.allSettled(latest);
  }
}

/** A source that stays open until its cloud closes, whatever its borrowers do. */
function lend(source: PointSource): () => Promise<PointSource> {
  return async () => ({ ...source, parts: (window) => source.parts(window), close: async () => undefined });
}

function total(counts: readonly (number | null)[]): number | null {
  return counts.every((count) => count !== null) ? counts.reduce((sum, count) => sum + count, 0) : null;
}
