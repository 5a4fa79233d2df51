import { type Run, withRun } from '../../base/run.ts';
import type { PartOrder } from '../../points/batch-reader.ts';
import { type Cloud, withCloud } from '../../points/cloud.ts';
import { AXES } from '../../points/dimensions.ts';
import type { PointInputs } from '../../points/inputs/expand.ts';
import { planReading, readCloud } from '../../points/read-cloud.ts';
import { dimensionsOf, type RecordLayout } from '../../points/records/layout.ts';
import { isSameButForAxes, warnOfMisfits } from '../../points/records/pack.ts';
import type { Selection } from '../../points/select/selection.ts';
import { type Schema, schemaOf } from '../../points/write/schema.ts';
import { selected, selectionFor } from '../chain/selection.ts';
import type { ConvertOptions, ConvertSummary } from './options.ts';
import { checkPointOutput, openWriter, writeStream } from './output.ts';
import { type Packed, packTask } from './pack-task.ts';

/** Where the inputs' records can be copied: the axes that have to be written over them. */
function axesToRewrite({ hasRecords, layouts, changed }: Schema, target: RecordLayout): string[] | undefined {
  if (!hasRecords || !layouts.every((layout) => isSameButForAxes(layout, target))) return undefined;
  const differs = (axis: number): boolean =>
    layouts.some((layout) => JSON.stringify(layout.fields[axis]) !== JSON.stringify(target.fields[axis]));
  return AXES.filter((name, axis) => changed.includes(name) || differs(axis));
}

async function* packCloud(
  cloud: Cloud,
  { schema, selection, layout }: { schema: Schema; selection: Selection; layout: RecordLayout },
  counts: { read: number; selected: number },
  run: Run,
): AsyncGenerator<Uint8Array> {
  const rewritten = axesToRewrite(schema, layout);
  const optional = rewritten ? [] : dimensionsOf(layout).filter((name) => !AXES.includes(name));
  // Stored integers are always numbers; any other point without a position is left out.
  const placed = (rewritten && schema.las ? rewritten : AXES).map((dimension) => ({
    dimension,
    min: -Number.MAX_VALUE,
    max: Number.MAX_VALUE,
  }));
  const reading = planReading(
    cloud,
    {
      dimensions: rewritten ?? AXES,
      optional,
      selection: { ...selection, ranges: placed },
      records: rewritten !== undefined,
    },
    run,
  );
  const job = run.pool.open(packTask, { reading, layout, rewritten: rewritten ?? [] });
  const spares: ArrayBufferLike[] = [];
  const work = (order: PartOrder): Promise<Packed> => job.run({ order, spare: spares.pop() });
  try {
    for await (const { output } of readCloud(cloud, { stage: 'converting', reading, work }, run)) {
      counts.read += output.report.read;
      counts.selected += output.records.length / layout.recordLength;
      warnOfMisfits(output.misfits, run.warn);
      yield output.records;
      spares.push(output.records.buffer);
    }
  } finally {
    await job.close();
  }
}

/** Streams points through the filters, thinning and reprojection into another file, keeping their order. */
export async function convertPoints(input: PointInputs, options: ConvertOptions): Promise<ConvertSummary> {
  checkPointOutput(options?.output, options);
  return withRun(options, (run) =>
    withCloud(input, { ...options, reread: options.aboveGround }, run, async (cloud) => {
      const { output } = options;
      checkPointOutput(output, options, cloud.paths);
      const selection = await selectionFor(cloud, options, run);
      const schema = selected(await schemaOf(cloud), selection);
      const writer = await openWriter(output, schema, cloud.name, options, run);
      const { layout } = writer;
      const counts = { read: 0, selected: 0 };
      const stream = { layout, chunks: packCloud(cloud, { schema, selection, layout }, counts, run) };
      const { outputs, written } = await writeStream(stream, writer, output, { ...options, inputs: cloud.paths }, run);
      const points = {
        read: counts.read,
        filtered: counts.read - counts.selected,
        thinned: counts.selected - written,
        written,
      };
      return { outputs, crs: cloud.crs, points, brokenInputs: cloud.broken.size, warnings: [...run.warnings] };
    }),
  );
}
