import { existsSync } from 'node:fs';
import { badOption } from '../../../base/errors.ts';
import type { Run } from '../../../base/run.ts';
import { headOf } from '../../las/write/head.ts';
import { joiningWriter } from '../../las/write/joining.ts';
import { withOctreeBuilder } from '../../octree-builder/builder.ts';
import { grownTo, placesOf } from '../../octree-builder/cube.ts';
import { joinShares, octreeWriter } from '../../octree-builder/writer.ts';
import { versionOfFile } from '../../write/append.ts';
import type { Writer, WriterRequest } from '../../write/writer.ts';
import { checkEptOutput, finishEpt, writeEptFolder } from './folder.ts';
import { writeEptSet } from './set.ts';
import { sourceOf } from './sources.ts';
import { openWrittenEpt, type WrittenEpt } from './written.ts';

/** The formats without waveforms, which EPT has no file for. */
const ONLY = { container: 'EPT', formats: [0, 1, 2, 3, 6, 7, 8] };

/** Only the nodes that gain points are built again. Where those lie outside the cube, it doubles until it holds them. */
async function appender(request: WriterRequest, path: string, version: string): Promise<Writer> {
  const { schema, options, run } = request;
  const old = await openWrittenEpt(path, run.warn);
  const { type, crs } = old;
  if ((options.eptType ?? type) !== type) throw badOption(`${path}: its data type is ${type}; drop \`eptType\``);
  const [head, tree] = [headOf(old), await old.open()];
  const sources = [...old.sources, ...(schema.inputs ?? []).map(sourceOf)];
  return joiningWriter(request, old, ({ chunks }) =>
    withOctreeBuilder(head.plan, run, async (builder) => {
      await builder.add(chunks);
      builder.totals.addHeader(old.header);
      await builder.adopt(tree, (cube) => !builder.reaches(cube));
      const root =
        old.header.count > 0 ? grownTo(tree.root, placesOf(builder.placeScale, builder.totals)) : builder.root;
      await writeEptFolder(path, version, (files) => writeEptSet(builder, head, { type, root, crs, sources }, files));
    }),
  );
}

export async function eptWriter(request: WriterRequest): Promise<Writer> {
  const { schema, options, path } = request;
  if (path === undefined) throw badOption('an EPT is a folder; name the output FOLDER/ept.json');
  finishEpt(path);
  const version = versionOfFile(path);
  const appends = options.append === true && existsSync(path);
  checkEptOutput(path, appends || options.overwrite === true, schema.paths);
  if (appends) return appender(request, path, version);
  const facts = { type: options.eptType ?? 'laszip', crs: schema.crs, sources: (schema.inputs ?? []).map(sourceOf) };
  const writer = octreeWriter({ ...request, only: ONLY }, (builder, head) =>
    writeEptFolder(path, version, (files) => writeEptSet(builder, head, { ...facts, root: builder.root }, files)),
  );
  return { ...writer, ownsOutput: true };
}

export function mergeEpts(shares: readonly WrittenEpt[], path: string, overwrite: boolean, run: Run): Promise<void> {
  finishEpt(path);
  const version = versionOfFile(path);
  checkEptOutput(
    path,
    overwrite,
    shares.map(({ name }) => name),
  );
  const [{ type, crs, sources }] = shares;
  return joinShares(shares, run, (builder, head) =>
    writeEptFolder(path, version, (files) =>
      writeEptSet(builder, head, { type, crs, sources, root: builder.root }, files),
    ),
  );
}
