import { PointbinError } from '../../base/errors.ts';
import { withOptions } from '../../base/run.ts';
import { toCrs } from '../../crs/parse.ts';
import { withCloud } from '../../points/cloud.ts';
import { BATCHES_NAME, peeked, unpackBatch } from '../../points/columns/batches.ts';
import { sliceColumn } from '../../points/columns/open.ts';
import { AXES } from '../../points/dimensions.ts';
import type { Batches, GivenBatch } from '../../points/source.ts';
import type { Schema } from '../../points/write/schema.ts';
import { convertCloud } from './convert.ts';
import type { PointsHeader } from './open-points.ts';
import {
  type ConvertSettings,
  type ConvertSummary,
  type PointOutput,
  WRITE_OPTIONS,
  type WritePointsOptions,
} from './options.ts';
import { checkPointOutput } from './output.ts';

/** The values may have been changed, so only a LAS file's own lattice is taken on trust. */
function schemaFor(dimensions: readonly string[], header: PointsHeader | undefined, options: ConvertSettings): Schema {
  const crs = options.crs === undefined ? (header?.crs ?? null) : toCrs(options.crs);
  const { schema } = header ?? {};
  if (!schema?.las || options.crs !== undefined) {
    const paths = schema?.paths ?? [];
    return {
      format: 'columns',
      version: null,
      dimensions,
      crs,
      bounds: null,
      layouts: [],
      hasRecords: false,
      paths,
      changed: [],
    };
  }
  const isLas = /^la[sz]$/i.test(options.format ?? `${options.output}`.slice(-3));
  return { ...schema, dimensions, hasRecords: false, layouts: isLas ? schema.layouts : [] };
}

/** A file's point without a position is left out; a program's is its mistake. */
async function* placed<Batch extends GivenBatch>(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
  for await (const batch of batches) {
    const { columns, count } = unpackBatch(batch);
    const axis = AXES.find((name) => !sliceColumn(columns.get(name) ?? [], 0, count).every(Number.isFinite));
    if (axis) throw new PointbinError('BAD_DATA', `${BATCHES_NAME}: a point has no ${axis}; leave such points out`);
    yield batch;
  }
}

/** Writes batches of columns, such as those of `openPoints`, in any format that `convertPoints` writes. */
export function writePoints(
  batches: Batches<PointsHeader>,
  output: PointOutput,
  given: WritePointsOptions = {},
): Promise<ConvertSummary> {
  return withOptions(WRITE_OPTIONS, given, async (checked, run) => {
    const options = { ...checked, output };
    checkPointOutput(options);
    const { first, all, close } = await peeked(batches);
    run.own({ close });
    const { columns, header = batches.header } = first ? unpackBatch(first) : { columns: undefined };
    const schema = schemaFor(columns ? [...columns.keys()] : (header?.dimensions ?? AXES), header, options);
    checkPointOutput(options, schema.paths);
    const own = Object.fromEntries(Object.entries(options).filter(([key]) => key in WRITE_OPTIONS && key !== 'crs'));
    const input = Object.assign(placed(all), { header: schema });
    return withCloud(input, { inputCrs: schema.crs ?? undefined }, run, (cloud) =>
      convertCloud(cloud, { ...own, output }, run, async () => schema),
    );
  });
}
