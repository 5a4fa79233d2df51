// The main thread's half of reading a cloud: hands its parts to a task, and yields the results in input order.

import { throwIfAborted } from '../base/errors.ts';
import { MEGABYTE, plural } from '../base/format.ts';
import type { Run } from '../base/run.ts';
import { mapInOrder } from '../base/threads/ordered.ts';
import { type Box, overlaps } from '../region/box.ts';
import { unmovedWindow } from '../region/matrix.ts';
import type { Polygon } from '../region/polygon/edges.ts';
import type { PartOrder, PartReport, Reading } from './batch-reader.ts';
import type { Cloud, Member } from './cloud-types.ts';
import { findDimension, requireDimension, standardName } from './dimensions.ts';
import type { CopyRequest } from './laz/copying.ts';
import { Positions } from './select/positions.ts';
import { isNumbered, narrowWindow, type Selection } from './select/selection.ts';
import { madeBy, stagesOf } from './select/stages.ts';

/** Fewer points than this are read before a worker would have started. */
const LEAST_POINTS_FOR_WORKERS = 400_000;
const BASE_CACHE_SHARE = 1 / 16;
/** With less, the blocks under one part would be unpacked again and again. */
const LEAST_CACHE = 12 * MEGABYTE;

export interface ReadRequest {
  /** The first columns of each batch, in this order. */
  readonly dimensions: readonly string[];
  /** The next columns, where an input has them. */
  readonly optional?: readonly string[];
  /** Those of the optional ones that matter only where they have one of these values. */
  readonly sought?: Reading['sought'];
  readonly selection?: Selection;
  /** Measure the extent of the points read, before the selection: on x and y, or on z too. */
  readonly measure?: 'xy' | 'xyz';
  readonly records?: boolean;
  readonly copy?: CopyRequest;
}

export function planReading(cloud: Cloud, request: ReadRequest, run: Run): Reading {
  const { optional = [], selection = {}, measure = '', records = false } = request;
  const reprojections = [...new Set(cloud.members.flatMap((member) => member.transform?.forward ?? []))];
  const { moves = [] } = cloud;
  const stages = stagesOf(selection);
  const made = madeBy(stages);
  const axes = moves.length + reprojections.length > 0 ? 'xyz' : '';
  const needed = new Set([
    ...request.dimensions,
    ...measure,
    ...axes,
    ...stages.flatMap(({ reads, writes = [] }) => [...reads, ...writes]),
  ]);
  const asked = [...request.dimensions, ...optional];
  const others = new Set([...needed, ...stages.flatMap(({ mayRead = [] }) => mayRead)]);
  // Stages may know a dimension by another of its names.
  const read = [...others].map((name) => standardName(name) ?? name);
  const dimensions = [...asked, ...[...others].filter((name) => !asked.includes(name))];
  return {
    dimensions,
    optional: dimensions.filter((name) => !needed.has(name)),
    made,
    selection,
    reprojections,
    moves,
    measure: measure.length,
    records,
    sought: Object.fromEntries(Object.entries(request.sought ?? {}).filter(([name]) => !read.includes(name))),
    copy: request.copy,
    cacheBytes: Math.max(LEAST_CACHE, (run.memory * BASE_CACHE_SHARE) / run.pool.size),
  };
}

export interface Pass<Output> {
  /** Its name in the progress, such as "binning". */
  readonly stage: string;
  readonly reading: Reading;
  /** Inputs and parts that are known to miss this are not read. */
  readonly window?: Box;
  /** So are those that miss this. Default: the selection's polygon. */
  readonly outline?: Polygon;
  /** Reads one part, usually on the pool. */
  work(order: PartOrder): Promise<Output>;
}

interface Placed {
  /** An index into the cloud's members. */
  readonly member: number;
  readonly order: PartOrder;
  /** How much of the pass is done after this part. */
  readonly fraction: number | undefined;
}

/** Yields the output of each part in input order, with the index of the member that it is from. */
export async function* readCloud<Output extends { readonly report: PartReport }>(
  cloud: Cloud,
  pass: Pass<Output>,
  run: Run,
): AsyncGenerator<{ member: number; output: Output }> {
  const { selection } = pass.reading;
  const members = await membersToRead(cloud, pass);
  const expected = members.reduce((sum, at) => sum + (cloud.members[at].estimatedCount ?? 0), 0);
  const sampler = isNumbered(selection) ? new Positions(selection) : undefined;
  if (Math.min(expected, sampler?.length ?? Infinity) >= LEAST_POINTS_FOR_WORKERS) await run.pool.spread();

  const start = async (placed: Placed): Promise<Placed & { output?: Output }> => {
    try {
      const { order } = placed;
      const output = await (sampler ? sampler.inTurn(order, pass.work) : pass.work(order));
      return { ...placed, output };
    } catch (error) {
      cloud.forgive(error, cloud.members[placed.member].name);
      return placed;
    }
  };
  const broken = new Map<number, { count: number; reason: string }>();
  let points = 0;
  const parts = placeParts(cloud, members, pass, run.memory / run.pool.size);
  for await (const { member, fraction, output } of mapInOrder(parts, start, () => run.pool.depth)) {
    throwIfAborted(run.signal);
    if (!output) continue;
    const { report } = output;
    points += report.read;
    if (report.reprojected) cloud.members[member].transform?.note(report.reprojected);
    if (points >= LEAST_POINTS_FOR_WORKERS / 2 && expected === 0) await run.pool.spread();
    if (report.broken) {
      const { count = 0, reason = report.broken.reason } = broken.get(member) ?? {};
      broken.set(member, { count: count + report.broken.count, reason });
    }
    run.progress({ stage: pass.stage, fraction, points });
    yield { member, output };
    if (sampler?.isDoneAfter(points)) break;
  }
  for (const [member, { count, reason }] of broken) {
    run.warn(`${cloud.members[member].name}: skipped ${plural(count, 'broken line')}; the first: ${reason}`);
  }
}

function windowOf({ window, reading }: Pass<unknown>): Box | undefined {
  return narrowWindow(window, reading.selection);
}

function outlineOf({ outline, reading }: Pass<unknown>): Polygon | undefined {
  return outline ?? reading.selection.polygon;
}

async function membersToRead({ members }: Cloud, pass: Pass<unknown>): Promise<number[]> {
  const all = members.flatMap(({ isLeftOut }, at) => (isLeftOut ? [] : at));
  const window = windowOf(pass);
  // A lone input is read whatever its header claims, as that may be wrong and there is nothing else to do.
  if (!window || members.length === 1) return all;
  const polygon = outlineOf(pass);
  const touchesPolygon = polygon && (await import('../region/polygon/polygon.ts')).touchesPolygon;
  return all.filter((at) => {
    const { bounds } = members[at];
    return !bounds || (overlaps(bounds, window) && (!polygon || touchesPolygon?.(polygon, bounds)));
  });
}

async function* placeParts(
  cloud: Cloud,
  members: readonly number[],
  pass: Pass<unknown>,
  room: number,
): AsyncGenerator<Placed> {
  const weightOf = (at: number): number => cloud.members[at].estimatedCount || 1;
  const whole = members.reduce((sum, at) => sum + weightOf(at), 0);
  let before = 0;
  for (const member of members) {
    try {
      for await (const order of ordersOf(cloud, member, pass, room)) {
        const { done } = order.part;
        yield { member, order, fraction: done === undefined ? undefined : (before + done * weightOf(member)) / whole };
      }
    } catch (error) {
      cloud.forgive(error, cloud.members[member].name);
    }
    before += weightOf(member);
  }
}

/** The window of a pass where an input has its points: before any reprojection and move. */
async function ownWindow({ transform }: Member, pass: Pass<unknown>): Promise<Box | undefined> {
  const { moves } = pass.reading;
  const unmoved = moves.reduceRight((box, matrix) => box && unmovedWindow(box, matrix), windowOf(pass));
  const window = unmoved && transform ? await transform.toInput(unmoved) : unmoved;
  const polygon = outlineOf(pass);
  if (!window || !polygon || moves.length > 0) return window;
  return (await import('../region/polygon/outlined.ts')).outlined(window, polygon, transform?.forward);
}

async function* ordersOf(
  { members, firstMember = 0 }: Cloud,
  member: number,
  pass: Pass<unknown>,
  room: number,
): AsyncGenerator<PartOrder> {
  const { dimensions, optional, reprojections } = pass.reading;
  const { open, transform } = members[member];
  const source = await open();
  try {
    const made = [...new Set(pass.reading.made)].filter((name) => !findDimension(name, source.header.dimensions));
    const available = [...source.header.dimensions, ...made];
    const implied = source.layout?.implied?.map(({ name }) => name) ?? [];
    const names = dimensions.map((name) =>
      optional.includes(name)
        ? (findDimension(name, available) ?? null)
        : requireDimension(name, [...available, ...implied], source.name),
    );
    const reprojection = transform ? reprojections.indexOf(transform.forward) : -1;
    const layout = pass.reading.records ? source.layout : undefined;
    const parts = source.parts(await ownWindow(members[member], pass));
    const request = { ...pass.reading, dimensions: names.filter((name) => name !== null) };
    const hasChunks = ['laz', 'copc', 'ept'].includes(source.header.format);
    for await (const part of hasChunks ? (await import('./laz/pairs.ts')).inPairs(parts, request, room) : parts) {
      yield { part, member: firstMember + member, names, made, layout, reprojection, first: 0 };
    }
  } finally {
    await source.close();
  }
}
