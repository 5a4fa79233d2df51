// The one chain of stages between reading points and binning or writing them:
//
//   read > sample > reproject, move > classify > derive > edit > select > thin
//
// Stages that take each point alone make up a Selection, which runs on the threads as parts are decoded. Stages that
// need neighbours work on a held cloud. A job that asks for none of those holds nothing.

import type { Run } from '../../base/run.ts';
import { withRelativeHeights, withScaledHeights } from '../../crs/heights.ts';
import { HIGH_NOISE, LOW_NOISE } from '../../points/classes.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { AXES, findDimension } from '../../points/dimensions.ts';
import { toSelection } from '../../points/select/options.ts';
import { type Selection, setsPlace } from '../../points/select/selection.ts';
import { COLOURS, madeBy, stagesOf } from '../../points/select/stages.ts';
import { movesAxis } from '../../region/matrix.ts';
import { SOURCE } from './derived.ts';
import { planEdits, withoutBounds } from './edit.ts';
import type { ChainDemand, Flow } from './flow.ts';
import { openBase, withGroundGrid } from './heights.ts';
import type { ChainOptions } from './options.ts';
import type { StageContext } from './stage.ts';
import { planWork, type Work } from './work.ts';

/** What a job knows of its chain before any point is read. */
export interface Chain {
  /** The input, with the bounds that it has after any move. */
  readonly cloud: Cloud;
  /** The stages that take each point alone, without any base. */
  readonly selection: Selection;
  /** The dimensions that it changes or adds. */
  readonly changed: readonly string[];
  /** Whether the headers, scaled by the selection's `zscale`, no longer tell the range of z. */
  readonly changesHeights: boolean;
  /** Whether it takes each point alone. */
  readonly isPointwise: boolean;
  readonly notes: readonly string[];
  /** Runs the stages that need neighbours. The job reads the result, and so runs the others. */
  open(demand: ChainDemand): Promise<Flow>;
}

export interface ChainRequest {
  /** The dimensions that the job's own options name, which may be derived ones. */
  readonly named: readonly string[];
  /** Further stages of the job's own. */
  readonly selection?: Pick<Selection, 'start' | 'box'>;
  readonly isShare?: boolean;
  /** The LAS point format that the job was told to write. */
  readonly pointFormat?: number;
}

/** Whether the chain may read its input more than once, so that a stream has to be kept. */
export function chainRereads({ aboveGround, translate, ifUnclassified }: ChainOptions): boolean {
  return aboveGround === true || typeof translate === 'string' || ifUnclassified === true;
}

/** False if the job may well read only a small part of its input. */
export function chainReadsAll({ count, lod, polygon }: ChainOptions): boolean {
  return (count ?? lod ?? polygon) === undefined;
}

export async function planChain(input: Cloud, given: ChainOptions, request: ChainRequest, run: Run): Promise<Chain> {
  const { isShare = false } = request;
  const isMoved = (given.translate ?? given.rotate ?? given.transform) !== undefined;
  const scaled = { ...input, crs: withScaledHeights(input.crs, given.zscale ?? 1) };
  const moved = isMoved ? await (await import('./move.ts')).movedCloud(scaled, given, run) : scaled;
  const edits = await planEdits(moved, given, isShare);
  const cloud = setsPlace(edits) ? withoutBounds(moved) : moved;
  const options = given.ifUnclassified
    ? await (await import('./unclassified.ts')).settleClassifying(cloud, given, isShare, run)
    : given;
  const notes =
    given.ifUnclassified && !options.ifUnclassified && options.classify
      ? [(await import('./unclassified.ts')).classifiedNote(options.classify)]
      : [];
  const filters = {
    ...(await toSelection(options, cloud, run)),
    ...edits,
    photo: await photoOf(moved, options, run),
    ...request.selection,
    zscale: isMoved ? undefined : options.zscale,
  };
  const stages = stagesOf(filters);
  const named = [...request.named, ...stages.flatMap(({ reads }) => reads)];
  const work = await planWork(
    cloud,
    options,
    named.filter((name) => !findDimension(name, madeBy(stages))),
  );
  const assigned = edits.set?.map(({ name }) => name) ?? [];
  const selection: Selection = { ...filters, inputNumber: work.derived.includes(SOURCE) ? SOURCE : undefined };
  const highNoise = (request.pointFormat ?? work.pointFormat ?? 6) < 6 ? LOW_NOISE : HIGH_NOISE;
  const context: StageContext = { cloud, options, highNoise, isShare, notes, run };
  const hasBase = options.aboveGround === true || options.baseRaster !== undefined;
  const axes = AXES.filter((_, axis) => cloud.moves?.some((matrix) => movesAxis(matrix, axis)));
  return {
    cloud: hasBase || assigned.includes('z') ? { ...cloud, crs: withRelativeHeights(cloud.crs) } : cloud,
    selection,
    changed: [
      ...axes,
      ...(hasBase || (selection.zscale ?? 1) !== 1 ? ['z'] : []),
      ...(options.classify ? ['classification'] : []),
      ...work.transferred,
      ...work.derived,
      ...(filters.photo ? COLOURS : []),
      ...assigned,
    ],
    changesHeights: hasBase || assigned.includes('z'),
    isPointwise: !work.needsNeighbours && !options.aboveGround,
    notes,
    open: (demand) => openFlow(context, selection, work, demand),
  };
}

async function photoOf(cloud: Cloud, options: ChainOptions, run: Run): Promise<Selection['photo']> {
  const { colorize, header, timeout, retries } = options;
  if (colorize === undefined) return undefined;
  return (await import('../../raster/colorize.ts')).planOrthophoto(colorize, cloud, { header, timeout, retries }, run);
}

async function openFlow(context: StageContext, planned: Selection, work: Work, demand: ChainDemand): Promise<Flow> {
  const { cloud, options, run } = context;
  const selection = { ...planned, base: await openBase(cloud, options, run) };
  const flow = { cloud, selection, thinned: cloud.members.map(() => 0) };
  if (work.needsNeighbours || demand.heldReach !== undefined)
    return (await import('./hold.ts')).holdFlow(flow, context, work, demand);
  return withGroundGrid(flow, context, demand);
}
