// What the writers of COPC and EPT have in common.
import type { Run } from '../../base/run.ts';
import type { Crs } from '../../crs/crs.ts';
import { WKT_BIT } from '../las/crs.ts';
import type { LasHeader } from '../las/header.ts';
import { FIRST_EXTENDED_FORMAT } from '../las/point-formats.ts';
import type { LasRequest } from '../las/write/format.ts';
import { headFor, headOf, type LasHead } from '../las/write/head.ts';
import { lasRecordWriter } from '../las/write/records.ts';
import type { LasOrigin } from '../write/schema.ts';
import type { Target, Writer } from '../write/writer.ts';
import { type OctreeBuilder, withOctreeBuilder } from './builder.ts';
import type { StoredTree } from './grafts.ts';
import { isOwnedBy, pointsWithin, readShareMark, shareArea, shareVlrs } from './share.ts';

/** `write` gets a builder that has all the points. */
export function octreeWriter(
  request: LasRequest,
  write: (builder: OctreeBuilder, head: LasHead, target: Target) => Promise<void>,
): Writer {
  const { schema, share, run } = request;
  const { las } = schema;
  // Readers of the newer point formats look for the CRS in WKT alone.
  const lacksWkt = las && las.header.pointFormat >= FIRST_EXTENDED_FORMAT && !(las.header.globalEncoding & WKT_BIT);
  const described = lacksWkt ? { ...schema, las: { ...las, keepsCrs: false } } : schema;
  const { plan: known, ...writer } = lasRecordWriter(request, (plan) => async (stream, target) => {
    const head = await headFor(described, plan, run.warn);
    await withOctreeBuilder(plan, run, async (builder) => {
      await builder.add(stream.chunks);
      await write(builder, { ...head, vlrs: [...head.vlrs, ...shareVlrs(share, plan.layout)] }, target);
    });
  });
  if (!share) return writer;
  return {
    ...writer,
    area: known && shareArea(share, known.layout),
    prepare: (stream, use) =>
      writer.prepare(stream, (all, writeFile) =>
        use({ layout: all.layout, chunks: pointsWithin(all, shareArea(share, all.layout)) }, writeFile),
      ),
  };
}

/** A COPC or EPT that this library wrote. */
export interface WrittenTree extends Pick<LasOrigin, 'read'> {
  readonly crs: Crs | null;
  readonly name: string;
  readonly header: LasHeader;
  /** The least and greatest GPS time, where the format keeps them. */
  readonly times?: readonly number[];
  /** Reads its hierarchy. */
  open(): Promise<StoredTree>;
}

/** Calls `write` with a builder that has the points of all `shares`, which are those of one job. */
export function joinShares(
  shares: readonly WrittenTree[],
  run: Run,
  write: (builder: OctreeBuilder, head: LasHead) => Promise<void>,
): Promise<void> {
  const head = headOf(shares[0]);
  const encoding = shares.reduce((bits, { header }) => bits | header.globalEncoding, 0);
  return withOctreeBuilder(head.plan, run, async (builder) => {
    for (const [at, share] of shares.entries()) {
      const [mark, tree] = [readShareMark(share.header, share.name), await share.open()];
      builder.totals.addHeader(share.header, share.times);
      await builder.adopt(tree, (cube) => isOwnedBy(mark, tree.root, cube));
      run.progress({ stage: 'reading shares', fraction: (at + 1) / shares.length });
    }
    await write(builder, { ...head, encodingFor: () => encoding });
  });
}
