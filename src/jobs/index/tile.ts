// What an index says of one tile.
import type { Run } from '../../base/run.ts';
import { withCloud } from '../../points/cloud.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import type { Indexed, InputEntry } from '../../points/inputs/entry.ts';
import { isLasSource } from '../../points/las/source.ts';
import { planReading, readCloud } from '../../points/read-cloud.ts';
import type { Field } from '../../points/records/layout.ts';
import { scanCloud } from '../../points/scan.ts';
import { type Box, isEmptyBox, NOWHERE, unionOf } from '../../region/box.ts';
import type { Rings } from '../../region/features/shape.ts';
import type { IndexSettings } from './options.ts';
import { outlineTask } from './outline-task.ts';
import { traceCells } from './trace.ts';

export interface TileFacts extends Indexed {
  /** In its own CRS. */
  readonly outline: Rings[];
  readonly format: string;
  readonly fields: readonly Pick<Field, 'name' | 'type' | 'scale'>[];
  /** When its header says that it was made. */
  readonly created?: Date;
}

export interface IndexRow extends TileFacts {
  readonly location: string;
  /** Its outline in the CRS of the index. */
  readonly polygons: Rings[];
}

type Measured = Pick<TileFacts, 'count' | 'bounds' | 'outline'>;

/** Enough that chance leaves no holes among the points. */
const POINTS_PER_CELL = 32;
const MOST_CELLS_ACROSS = 64;

export function surveyTile({ input, isElsewhere }: InputEntry, options: IndexSettings, run: Run): Promise<TileFacts> {
  const own = { ...options, crs: undefined, ...(isElsewhere && { header: undefined }) };
  return withCloud(input, own, run, async (cloud) => {
    const source = await cloud.members[0].open();
    const { format, dimensions } = source.header;
    const fields = source.layout?.fields ?? dimensions.map((name) => ({ name, type: 'float64' as const }));
    const created = isLasSource(source) ? creationOf(source.las.raw) : undefined;
    await source.close();
    const { count, bounds } =
      (options.scan && !options.exact) || cloud.count === null || !cloud.bounds
        ? await scanCloud(cloud, {}, run)
        : { count: cloud.count, bounds: cloud.bounds };
    const measured = options.exact && count > 0 ? await outlineOf(cloud, count, bounds, run) : boxed(count, bounds);
    return { ...measured, crs: cloud.crs, format, fields, created };
  });
}

function creationOf(header: Uint8Array): Date | undefined {
  const [day, year] = [90, 92].map((at) => header[at] + 256 * header[at + 1]);
  return year >= 1990 && year < 2200 && day <= 366 ? new Date(Date.UTC(year, 0, day || 1)) : undefined;
}

function boxed(count: number, bounds: Box): Measured {
  const [[west, south], [east, north]] = [bounds.min, bounds.max];
  return { count, bounds, outline: isEmptyBox(bounds) ? [] : [[[west, south, east, south, east, north, west, north]]] };
}

async function outlineOf(cloud: Cloud, claimed: number, box: Box, run: Run): Promise<Measured> {
  const spans = [0, 1].map((axis) => box.max[axis] - box.min[axis]);
  const size = Math.max(
    Math.sqrt((spans[0] * spans[1] * POINTS_PER_CELL) / claimed),
    Math.max(...spans) / MOST_CELLS_ACROSS,
  );
  const [cols, rows] = spans.map((span) => Math.floor(span / size) || 1);
  const reading = planReading(cloud, { dimensions: ['x', 'y'], measure: 'xyz' }, run);
  const job = run.pool.open(outlineTask, { reading, box, cols, rows });
  const cells = new Uint8Array(cols * rows);
  let [count, bounds] = [0, NOWHERE];
  try {
    for await (const { output } of readCloud(cloud, { stage: 'outlining', reading, work: job.run }, run)) {
      for (const [at, isSet] of output.cells.entries()) cells[at] |= isSet;
      count += output.report.read;
      bounds = unionOf(bounds, output.report.extent ?? NOWHERE);
    }
  } finally {
    await job.close();
  }
  if (spans.includes(0)) return boxed(count, bounds);
  // The outer cells stretch to the points that the header left out.
  const { min, max } = unionOf(box, bounds);
  const [xs, ys] = [cols, rows].map((steps, axis) => {
    const inner = Array.from({ length: steps - 1 }, (_, at) => box.min[axis] + (spans[axis] * (at + 1)) / steps);
    return [min[axis], ...inner, max[axis]];
  });
  return { count, bounds, outline: traceCells(cells, xs, ys) };
}
