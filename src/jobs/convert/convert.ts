import { plural } from '../../base/format.ts';
import { writeOutputs } from '../../base/output-file.ts';
import { type Run, withOptions } from '../../base/run.ts';
import { readColumnsOf } from '../../points/batch-task.ts';
import { withCloud } from '../../points/cloud.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { AXES, inStandardOrder } from '../../points/dimensions.ts';
import { facingBounds } from '../../points/globe.ts';
import type { PointInputs } from '../../points/inputs/expand.ts';
import { extraScalesOf } from '../../points/las/write/extra-scales.ts';
import { isFiltered } from '../../points/select/selection.ts';
import { transformationsOf } from '../../points/transform.ts';
import { type Schema, schemaOf } from '../../points/write/schema.ts';
import type { Writer } from '../../points/write/writer.ts';
import type { Box } from '../../region/box.ts';
import { type Chain, chainReadsAll, chainRereads, planChain } from '../chain/chain.ts';
import { SOURCE } from '../chain/derived.ts';
import type { ChainDemand, Flow } from '../chain/flow.ts';
import { boundsSelection, schemaAfter } from '../chain/passing.ts';
import { thins } from '../chain/work.ts';
import { cloudFor, type Destination, destinationsOf } from './destinations.ts';
import { CONVERT_OPTIONS, type ConvertOptions, type ConvertSettings, type ConvertSummary } from './options.ts';
import { checkPointOutput, formatFor, isPerInput, openWriter } from './output.ts';
import { packCloud, requestToPack } from './pack-cloud.ts';
import { octreeShareOf, refuseOutputAmongInputs, windowOfInputs, withSlack } from './share.ts';
import { writeCopy, writeStream } from './targets.ts';
import { tilingOf } from './tiles.ts';

const VARYING_CHUNKS =
  'the LAZ chunks were copied, and vary in size; for programs that seek in a file, such as laspy, add `fixedChunks`';

/** Takes points through the chain of stages into other files, keeping their order. */
export function convertPoints(input: PointInputs, given: ConvertOptions): Promise<ConvertSummary> {
  return withOptions(CONVERT_OPTIONS, given, (checked, run) => {
    const options = checked as ConvertSettings;
    checkPointOutput(options);
    const reread = chainRereads(options) || options.subset !== undefined;
    return withCloud(input, { ...options, reread, readsAll: chainReadsAll(options) }, run, async (opened) => {
      const cloud = await facingBounds(opened, options.bounds);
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
  const brokenInputs = all.broken.size;
  return { outputs: [], crs: all.crs, points, brokenInputs, transformations: [], notes, warnings: [...run.warnings] };
}

interface Output extends Destination {
  readonly schema: Schema;
  readonly writer: Writer;
}

/** Says what the points of some inputs are, before the chain. */
type Describe = (cloud: Cloud) => Promise<Schema>;

async function openOutputs(chain: Chain, options: ConvertSettings, describe: Describe, run: Run): Promise<Output[]> {
  const share = await octreeShareOf(chain.cloud, options, run);
  const outputs: Output[] = [];
  for (const destination of destinationsOf(chain.cloud, options)) {
    const own = cloudFor(chain.cloud, destination);
    const schema = schemaToWrite(await describe(own), own.name, chain, options);
    const path = typeof destination.output === 'string' ? destination.output : undefined;
    outputs.push({ ...destination, schema, writer: await openWriter({ schema, options, run, path, share }, own.name) });
  }
  return outputs;
}

function demandOf(outputs: readonly Output[], window: Box | undefined): ChainDemand {
  const requests = outputs.map(({ schema, writer }) => requestToPack(schema, writer));
  // Held points serve all outputs, and those that cannot use their stored chunks decode them.
  const copies = requests.flatMap(({ copy }) => copy ?? []);
  return {
    dimensions: [],
    optional: [...new Set(requests.flatMap(({ dimensions, optional = [] }) => [...dimensions, ...optional]))],
    records: requests.some(({ records }) => records),
    copy: copies[0] && { ...copies[0], edited: [...new Set(copies.flatMap(({ edited }) => edited))] },
    window,
  };
}

async function measured(writer: Writer, { cloud, selection }: Flow, run: Run): Promise<Writer> {
  const { measuring } = writer;
  if (!measuring) return writer;
  const placed = { cloud, selection: { ...selection, needed: AXES } };
  return measuring.writerFor(readColumnsOf(placed, measuring.dimensions, 'measuring', run));
}

export async function convertCloud(
  input: Cloud,
  options: ConvertSettings,
  run: Run,
  describe: Describe = schemaOf,
): Promise<ConvertSummary> {
  checkPointOutput(options, input.paths);
  const { fields = [], pointFormat } = options;
  const isShare = options.subset !== undefined;
  const request = { named: fields, selection: boundsSelection(options), isShare, pointFormat };
  const chain = await planChain(input, options, request, run);
  const { cloud } = chain;
  const outputs = await openOutputs(chain, options, describe, run);
  const tiling = await tilingOf(cloud, options, run);
  const area = withSlack(tiling?.window ?? outputs[0]?.writer.area);
  const window = isShare && isPerInput(options) ? windowOfInputs(cloud, outputs) : area;
  const flow = await chain.open(demandOf(outputs, window));
  const checksBounds = cloud.members.length > 1 && window !== undefined && (area ?? flow.held) !== undefined;

  const reads = cloud.members.map(() => 0);
  const notes = new Set(chain.notes);
  let written = 0;
  const paths = await writeOutputs(options, async (create) => {
    const all: string[] = [];
    for (const { schema, writer: planned, ...destination } of outputs) {
      const own = { ...flow, cloud: cloudFor(flow.cloud, destination) };
      const writer = await measured(planned, own, run);
      const pieces = packCloud(own, { schema, writer, window: area, checksBounds }, reads, run);
      const whereto = { ...destination, tiling, create, inputs: [...input.paths, ...schema.paths] };
      const stream = { layout: writer.layout, chunks: pieces as AsyncIterable<Uint8Array> };
      const copies = requestToPack(schema, writer).copy !== undefined;
      if (copies && !writer.ownsOutput && writer.copier?.compression.chunkSize === 'variable')
        notes.add(VARYING_CHUNKS);
      const result = await (copies
        ? writeCopy(pieces, writer, whereto, options, run)
        : writeStream(stream, writer, whereto, options, run));
      all.push(...result.paths);
      written += result.count;
    }
    return all;
  });
  const read = reads.reduce((sum, count) => sum + count, 0);
  // A share also thins the inputs around its own.
  const thinned = flow.thinned.reduce((sum, count, member) => sum + (reads[member] > 0 ? count : 0), 0);
  return {
    outputs: paths,
    crs: outputs[0]?.schema.crs ?? cloud.crs,
    points: { read, filtered: read - thinned - written, thinned, written },
    brokenInputs: cloud.broken.size,
    transformations: transformationsOf(cloud.members),
    notes: [...notes],
    warnings: [...run.warnings],
  };
}

function schemaToWrite(input: Schema, name: string, chain: Chain, options: ConvertSettings): Schema {
  const { buffer, aboveGround, baseRaster, extraScale, tile, lod, ignoreBroken } = options;
  const schema = schemaAfter(input, chain);
  // The number of an input must not be rounded.
  const measures = schema.changed.filter((dimension) => dimension !== SOURCE);
  const extraScales = extraScale && extraScalesOf(extraScale.flat(), schema, measures, name);
  // Whoever asks to pass over what is broken must not have it copied.
  const mayCopy = !isFiltered(chain.selection) && !thins(options) && (tile ?? lod) === undefined && !ignoreBroken;
  return {
    ...schema,
    // A buffer's points are told by this flag.
    dimensions: buffer ? inStandardOrder([...schema.dimensions, 'withheld']) : schema.dimensions,
    changed: [...new Set([...schema.changed, ...(extraScales?.keys() ?? [])])],
    assigned: chain.selection.set?.map(({ name }) => name),
    hasBase: aboveGround === true || baseRaster !== undefined,
    chunkings: mayCopy ? schema.chunkings : undefined,
    extraScales,
  };
}
