import { PointbinError } from '../../base/errors.ts';
import { writeOutputs } from '../../base/output-file.ts';
import { type Run, withOptions } from '../../base/run.ts';
import { type Cloud, withCloud } from '../../points/cloud.ts';
import { inStandardOrder } from '../../points/dimensions.ts';
import type { HeldCloud } from '../../points/held/held-cloud.ts';
import type { PointInputs } from '../../points/inputs/expand.ts';
import { type Schema, schemaOf } from '../../points/write/schema.ts';
import type { Writer } from '../../points/write/writer.ts';
import { type Box, grownBox, isEmptyBox, NOWHERE, unionOf } from '../../region/box.ts';
import { SHARE_REMEDY } from '../bin/share.ts';
import { chainRereads, planChain } from '../chain/chain.ts';
import { boundsSelection, schemaAfter } from '../chain/passing.ts';
import { cloudFor, type Destination, destinationsOf } from './destinations.ts';
import { CONVERT_OPTIONS, type ConvertOptions, type ConvertSettings, type ConvertSummary } from './options.ts';
import { checkPointOutput, isPerInput, openWriter } from './output.ts';
import { packCloud, requestToPack } from './pack-cloud.ts';
import { writeStream } from './targets.ts';
import { tilingOf } from './tiles.ts';

/** Takes points through the chain of stages into other files, keeping their order. */
export function convertPoints(input: PointInputs, given: ConvertOptions): Promise<ConvertSummary> {
  return withOptions(CONVERT_OPTIONS, given, (checked, run) => {
    const options = checked as ConvertSettings;
    checkPointOutput(options);
    const reread = chainRereads(options) || options.subset !== undefined;
    return withCloud(input, { ...options, reread }, run, (cloud) => convertCloud(cloud, options, run));
  });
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
  const files: (Destination & { schema: Schema; own: Cloud; writer: Writer })[] = [];
  for (const destination of destinationsOf(cloud, options)) {
    const own = cloudFor(cloud, destination);
    const schema = withWithheld(schemaAfter(await describe(own), chain), options);
    files.push({ ...destination, schema, own, writer: await openWriter(schema, own.name, options, run) });
  }
  const tiling = await tilingOf(cloud, options, run);
  const bounds = files.map(({ own }) => own.bounds);
  const isSome = files.length < cloud.members.length && isPerInput(options) && bounds.every((box) => box !== null);
  const window = isSome ? grownBox(bounds.reduce(unionOf, NOWHERE), HEADER_SLACK) : tiling?.window;
  const requests = files.map(({ schema, writer }) => requestToPack(schema, writer.layout));
  const flow = await chain.open({
    dimensions: [],
    optional: [...new Set(requests.flatMap(({ dimensions, optional = [] }) => [...dimensions, ...optional]))],
    records: requests.some(({ records }) => records),
    window,
  });
  if (isSome && flow.held) requireWithin(flow.held, files, window as Box);

  const counts = { read: 0, written: 0 };
  const outputs = await writeOutputs(options, async (create) => {
    const paths: string[] = [];
    for (const { schema, writer, ...destination } of files) {
      const { layout } = writer;
      const chunks = packCloud(
        { ...flow, cloud: cloudFor(flow.cloud, destination) },
        { schema, layout, window: tiling?.window },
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

/** Headers round their bounds. */
const HEADER_SLACK = 1;

/** A share works only where the headers say that its inputs are. */
function requireWithin({ parts, origin }: HeldCloud, files: readonly Destination[], window: Box): void {
  const own = new Set(files.map(({ member }) => member));
  const stray = parts.find(
    ({ member, box }) =>
      own.has(member) &&
      !isEmptyBox(box) &&
      [0, 1].some((axis) => box.min[axis] < window.min[axis] || box.max[axis] > window.max[axis]),
  );
  if (stray)
    throw new PointbinError(
      'BAD_DATA',
      `${origin.members[stray.member].name}: has points beyond the bounds in its header; ${SHARE_REMEDY}`,
    );
}

/** A buffer's points are told by this flag. */
function withWithheld(schema: Schema, { buffer }: ConvertSettings): Schema {
  return buffer ? { ...schema, dimensions: inStandardOrder([...schema.dimensions, 'withheld']) } : schema;
}
