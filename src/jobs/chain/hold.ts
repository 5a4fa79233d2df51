// Runs the neighbour stages of a chain. The cloud is held before those that give classes and dimensions, and its
// selected points before those that thin them.

import { SHAPE_DIMENSIONS } from '../../neighbours/shape/dimensions.ts';
import { AXES, findDimension } from '../../points/dimensions.ts';
import { holdCloud } from '../../points/held/held-cloud.ts';
import { leftOutNotes } from '../../points/inputs/left-out.ts';
import { narrowWindow, type Selection } from '../../points/select/selection.ts';
import { stagesOf } from '../../points/select/stages.ts';
import { grownPolygon } from '../../region/polygon/polygon.ts';
import { HEIGHT } from './derived.ts';
import { seedOf } from './edit.ts';
import type { ChainDemand, Flow } from './flow.ts';
import { isGroundGridded, withGroundGrid } from './heights.ts';
import { type NeighbourStage, runStages, type StageContext, totalReach, withReach } from './stage.ts';
import { thinStages } from './thin.ts';
import type { Work } from './work.ts';

export async function holdFlow(start: Flow, context: StageContext, work: Work, demand: ChainDemand): Promise<Flow> {
  const { options, run } = context;
  const thinned = [...start.thinned];
  const thinning = thinStages(context, seedOf(options), thinned);
  const reach = totalReach(thinning) + (demand.heldReach ?? 0);
  const around = { ...demand, window: withReach(demand.window, reach), outline: grownPolygon(demand.outline, reach) };
  const flow = await withGroundGrid(await withNeighbours(start, context, work, around), context, demand);
  if (thinning.length === 0 && demand.heldReach === undefined) return flow;

  const selection = { ...flow.selection, needed: AXES };
  let held = await holdCloud(flow.cloud, { ...around, selection }, run);
  flow.held?.close();
  await runStages(thinning, held, undefined);
  const drift = options.keep === 'centroid' ? ((options.thin ?? options.thin2d) as number) : 0;
  const cloud = held.asCloud(drift);
  // Tiles find points by where they were when held.
  if (drift > 0 && demand.heldReach !== undefined) held = await holdCloud(cloud, demand, run);
  return { cloud, selection: {}, thinned, held };
}

/** The `held` of the result has all points, selected or not. */
async function withNeighbours(flow: Flow, context: StageContext, work: Work, demand: ChainDemand): Promise<Flow> {
  const { options, run } = context;
  const stages = await derivingStages(context, work);
  if (stages.length === 0) return flow;
  const { start, every, count, zscale, ...later } = flow.selection;
  // A sample of the points has the heights that it has in the whole cloud.
  const samplesLater = stages.length === 1 && work.isAboveTriangles;
  const sample = { start, every, count };
  const rest: Selection = { ...later, ...(samplesLater && sample), zFrom: work.isAboveTriangles ? HEIGHT : undefined };

  const pointStages = stagesOf(rest);
  const given = [
    ...(work.isAboveTriangles ? [HEIGHT] : []),
    ...work.derived,
    ...work.transferred,
    ...(options.classify ? ['classification'] : []),
    ...pointStages.flatMap(({ writes = [] }) => writes),
  ];
  const wanted = [...demand.dimensions, ...pointStages.flatMap(({ reads }) => reads)];
  const window = narrowWindow(demand.window, rest);
  const reach = totalReach(stages) + (isGroundGridded(flow.cloud, options) ? Infinity : 0);
  const outline = grownPolygon(rest.polygon ?? demand.outline, reach);
  if (outline) context.notes.push(...leftOutNotes(flow.cloud, outline));
  const held = await holdCloud(
    flow.cloud,
    {
      dimensions: wanted.filter((name) => !findDimension(name, given)),
      optional: [
        ...given,
        ...(demand.optional ?? []),
        ...pointStages.flatMap(({ mayRead = [] }) => mayRead),
        ...(options.aboveGround ? ['classification', 'withheld'] : []),
      ],
      records: demand.records,
      copy: demand.copy,
      selection: { ...(!samplesLater && sample), zscale },
      window: withReach(window, reach),
      outline,
    },
    run,
  );
  await runStages(stages, held, isGroundGridded(flow.cloud, options) ? undefined : window);
  return { ...flow, cloud: held.asCloud(), selection: rest, held };
}

async function derivingStages(
  context: StageContext,
  { derived, transferred, isAboveTriangles }: Work,
): Promise<NeighbourStage[]> {
  const { classify, transfer } = context.options;
  const shapes = SHAPE_DIMENSIONS.filter((name) => derived.includes(name));
  const needsHeights = isAboveTriangles || derived.includes(HEIGHT);
  return [
    ...(classify ? (await import('./classify.ts')).classifyStages(context) : []),
    // Before the heights, so that transferred ground counts.
    ...(transfer === undefined ? [] : [(await import('./transfer.ts')).transferStage(transferred, context)]),
    ...(needsHeights ? [(await import('./derive.ts')).heightStage(context)] : []),
    ...(shapes.length > 0 ? [(await import('./derive.ts')).shapeStage(shapes, context)] : []),
  ];
}
