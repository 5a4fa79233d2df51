// The shares of a COPC or an EPT.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PointbinError } from '../../base/errors.ts';
import type { Run } from '../../base/run.ts';
import { openWrittenCopc } from '../../points/copc/write/written.ts';
import { openWrittenEpt } from '../../points/ept/write/written.ts';
import { readShareMark } from '../../points/octree-builder/share.ts';
import type { WrittenTree } from '../../points/octree-builder/writer.ts';
import { type OctreeFormat, octreeFormatOf } from '../convert/output.ts';
import { type AnyShare, openShareSet } from './share-set.ts';

export interface PointShareFile extends AnyShare {
  readonly tree: WrittenTree;
  /** Where all shares of the job were cut. */
  readonly edges: readonly number[];
}

export async function openPointShare(path: string, format: OctreeFormat, { warn }: Run): Promise<PointShareFile> {
  if (octreeFormatOf(path) !== format) {
    const name = format === 'ept' ? 'an EPT' : 'a COPC';
    throw new PointbinError('BAD_OPTION', `${path}: is not ${name}; shares merge into the format that they have`);
  }
  const tree = await (format === 'ept' ? openWrittenEpt : openWrittenCopc)(path, warn);
  const { index, count, job, edges } = readShareMark(tree.header, path);
  return { path, subset: { index, count }, job, edges, tree };
}

export function openPointShares(parts: readonly string[], format: OctreeFormat, run: Run): Promise<PointShareFile[]> {
  return openShareSet(
    parts,
    {
      pathOf: (entry) =>
        [entry, join(entry, 'ept.json')].find((path) => octreeFormatOf(path) === format && existsSync(path)),
      open: (path) => openPointShare(path, format, run),
      factsOf: ({ edges, tree: { header } }) => ({
        "the job's extent": `${edges}`,
        'the scale': `${header.scale}`,
        'the offset': `${header.offset}`,
        'the record': `${header.recordLength} bytes of point format ${header.pointFormat}`,
        'the list of dimensions': header.layout.fields.map(({ name, type }) => `${name}:${type}`).join(' '),
      }),
      crsOf: ({ tree }) => tree.crs,
    },
    run,
  );
}
