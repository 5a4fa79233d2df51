import { plural } from '../../base/format.ts';
import { writeOutputs } from '../../base/output-file.ts';
import type { Run } from '../../base/run.ts';
import { withOptions } from '../../base/run.ts';
import type { Cloud } from '../../points/cloud.ts';
import { withCloud } from '../../points/cloud.ts';
import { inStandardOrder } from '../../points/dimensions.ts';
import type { PointInputs } from '../../points/inputs/expand.ts';
import type { Schema } from '../../points/write/schema.ts';
import { schemaOf } from '../../points/write/schema.ts';
import type { Writer } from '../../points/write/writer.ts';
import { chainRereads, planChain } from '../chain/chain.ts';
import { boundsSelection, schemaAfter } from '../chain/passing.ts';
import type { Destination } from './destinations.ts';
import { cloudFor, destinationsOf } from './destinations.ts';
import type { ConvertOptions, ConvertSettings, ConvertSummary } from './options.ts';
import { CONVERT_OPTIONS } from './options.ts';
import { checkPointOutput, formatFor, isPerInput, openWriter } from './output.ts';
import { packCloud, requestToPack } from './pack-cloud.ts';
import { octreeShareOf, refuseOutputAmongInputs, requireWithin, windowOfInputs } from './share.ts';
import { writeStream } from './targets.ts';
import { tilingOf } from './tiles.ts';

/** Takes points through the chain of stages into other files, keeping their order. */
export function convertPoints(input: PointInputs, given: ConvertOptions): Promise<ConvertSummary> {
  return withOptions(CONVERT_OPTIONS, given, (checked, run) => {
    const options = checked as ConvertSettings;
    checkPointOutput(options);
    const reread = chainRereads(options) || options.subset !== undefined;
    return withCloud(input, { ...options, reread }, run, async (cloud) => {
      if (options.subset !== undefined) refuseOutputAmongInputs(input, cloud, options);
      if (!options.append || formatFor(options) !== 'ept') return convertCloud(cloud, options, run);
      return appendToEpt(cloud, options, run);
    });
  });
}

/** An EPT lists its inputs, so those that it has are skipped. */
async function appendToEpt(all: Cloud, options: ConvertSettings, run: Run): Promise<ConvertSummary> {
  const { withoutKnownInputs } = await import('../../points/ept/write/skip.ts');
  const cloud = withoutKnownInputs(all, options.output as string, run.warn);
  const known = all.members.length - cloud.members.length;
  const notes = known > 0 ? [`skipped ${plural(known, 'input')} that the EPT has already`] : [];
  if (cloud.members.length > 0) {
    const summary = await convertCloud(cloud, options, run);
    return { ...summary, notes: [...notes, ...summary.notes] };
  }
  const points = { read: 0, filtered: 0, thinned: 0, written: 0 };
  return { outputs: [], crs: all.crs, points, brokenInputs: all.broken.size, notes, warnings: [...run.warnings] };
}

/** `describe` says what the points of some inputs are, before the chain. */
export async function convertCloud(
  input: Cloud,
  options: ConvertSettings,
  run: Run,
  describe: (cloud: Cloud) => Promise<Schema> = schemaOf,
): Promise<ConvertSummary> {
  checkPointOutput(options, input.paths);
  const { fields = [], pointFormat, subset } = options;
  const chain = await planChain(
    input,
    options,
    { named: fields, selection: boundsSelection(options), isShare: subset !== undefined, pointFormat },
    run,
  );
  const { cloud } = chain;
  const share = await octreeShareOf(cloud, options, run);
  const files: (Destination & { schema: Schema; own: Cloud; writer: Writer })[] = [];
  for (const destination of destinationsOf(cloud, options)) {
    const own = cloudFor(cloud, destination);
    const schema = withWithheld(schemaAfter(await describe(own), chain), options);
    const path = typeof destination.output === 'string' ? destination.output : undefined;
    const writer = await openWriter({ schema, options, run, path, share }, own.name);
    files.push({ ...destination, schema, own, writer });
  }
  const tiling = await tilingOf(cloud, options, run);
  const area = tiling?.window ?? files[0]?.writer.area;
  const isSome = isPerInput(options) && files.length < cloud.members.length;
  const window = isSome ? windowOfInputs(cloud, files) : area;
  const requests = files.map(({ schema, writer }) => requestToPack(schema, writer.layout));
  const flow = await chain.open({
    dimensions: [],
    optional: [...new Set(requests.flatMap(({ dimensions, optional = [] }) => [...dimensions, ...optional]))],
    records: requests.some(({ records }) => records),
    window,
  });
  if (isSome && window && flow.held) requireWithin(flow.held, files, window);

  const counts = { read: 0, written: 0 };
  const outputs = await writeOutputs(options, async (create) => {
    const paths: string[] = [];
    for (const { schema, writer, ...destination } of files) {
      const { layout } = writer;
      const chunks = packCloud(
        { ...flow, cloud: cloudFor(flow.cloud, destination) },
        { schema, layout, window: area },
        counts,
        run,
      );
      const written = await writeStream(
        { layout, chunks },
        writer,
        { ...destination, tiling, create, inputs: [...input.paths, ...schema.paths] },
        options,
        run,
      );
      paths.push(...written.paths);
      counts.written += written.count;
    }
    return paths;
  });
  const { read, written } = counts;
  const thinned = files
    .flatMap(({ member }) => (member === undefined ? flow.thinned : flow.thinned[member]))
    .reduce((sum, count) => sum + count, 0);
  return {
    outputs,
    crs: files[0]?.schema.crs ?? cloud.crs,
    points: { read, filtered: read - thinned - written, thinned, written },
    brokenInputs: cloud.broken.size,
    notes: chain.notes,
    warnings: [...run.warnings],
  };
}

/** A buffer's points are told by this flag. */
function withWithheld(schema: Schema, { buffer }: ConvertSettings): Schema {
  return buffer ? { ...schema, dimensions: inStandardOrder([...schema.dimensions, 'withheld']) } : schema;
}
