// What is known of each input before its points are read: from its header, or from an index.
import { PointbinError, type Warn } from '../../base/errors.ts';
import { formatCount, plural } from '../../base/format.ts';
import type { Crs } from '../../crs/crs.ts';
import { describeCrs, sameCrs } from '../../crs/resolve.ts';
import { type Box, describeBox, NOWHERE, unionOf } from '../../region/box.ts';
import { isLasSource } from '../las/source.ts';
import { openSource } from '../open.ts';
import type { PointSource, SourceContext } from '../source.ts';
import type { Distant, Indexed, InputEntry } from './entry.ts';

export interface Surveyed {
  readonly entry: InputEntry;
  readonly name: string;
  readonly count: number | null;
  readonly estimatedCount: number | null;
  /** In its own CRS. */
  readonly bounds: Box | null;
  readonly crs: Crs | null;
  /** Bounds that its header claims and its points refute. */
  readonly refuted?: Box | null;
  open(): Promise<PointSource>;
}

export function openEntry({ input, isElsewhere }: InputEntry, context: SourceContext): Promise<PointSource> {
  return openSource(input, isElsewhere ? { ...context, options: { ...context.options, header: undefined } } : context);
}

export async function fromHeader(entry: InputEntry, source: PointSource): Promise<Omit<Surveyed, 'open'>> {
  const { name, estimatedCount, header } = source;
  const isWrong = isLasSource(source) && (await (await import('../las/claims.ts')).refutesBounds(source));
  const [bounds, refuted] = isWrong ? [null, header.bounds] : [header.bounds, null];
  return { entry, name, estimatedCount, count: header.count, bounds, crs: header.crs, refuted };
}

export function fromIndex(entry: InputEntry, indexed: Indexed, context: SourceContext): Surveyed {
  const open = async (): Promise<PointSource> => {
    const source = await openEntry(entry, context);
    const { count } = source.header;
    if (count !== null && count !== indexed.count) {
      const problem = `has ${plural(count, 'point')}, but its index says ${formatCount(indexed.count)}`;
      context.warn(`${source.name}: ${problem}; tiles are passed over by the index, so write it again`);
    }
    return source;
  };
  return { ...indexed, entry, name: entry.name, estimatedCount: indexed.count, open };
}

/** Makes up the claims of tiles that have only a footprint, after those of the tiles that were opened. */
export function guesserAfter(
  opened: readonly Surveyed[],
  context: SourceContext,
): (entry: InputEntry, distant: Distant) => Surveyed {
  const total = opened.reduce((sum, { estimatedCount }) => sum + (estimatedCount ?? 0), 0);
  const count = Math.ceil(total / opened.length) || 1;
  const heights = opened.map(({ bounds }) => bounds ?? NOWHERE).reduce(unionOf, NOWHERE);
  const [bottom, top] = heights.min[2] <= heights.max[2] ? [heights.min[2], heights.max[2]] : [0, 0];
  // A header spells its CRS in full, where an index may leave some of it out.
  const spellings = new Map(
    opened.flatMap(({ entry, crs }) => (entry.footprint ? [[entry.footprint.tileCrs, crs]] : [])),
  );
  return (entry, { bounds: { min, max }, crs: listed }) => {
    const crs = spellings.has(listed) ? (spellings.get(listed) as Crs | null) : listed;
    const open = async (): Promise<PointSource> => {
      const source = await openEntry(entry, context);
      const found = source.header.crs;
      if (!found || !crs || sameCrs(found, crs) || ('inputCrs' in context.options && context.options.inputCrs))
        return source;
      await source.close();
      const problem = `is in ${describeCrs(found)}, but was taken to be in ${describeCrs(crs)}`;
      throw new PointbinError('CRS', `${entry.name}: ${problem}; write an index that says so, with pointbin index`);
    };
    const bounds: Box = { min: [min[0], min[1], bottom], max: [max[0], max[1], top] };
    return { entry, name: entry.name, count, estimatedCount: count, bounds, crs, open };
  };
}

export function warnOfRefuted(inputs: readonly Surveyed[], warn: Warn): void {
  const [first, ...others] = inputs.filter(({ refuted }) => refuted);
  if (!first) return;
  const problem = `the bounds in the header (${describeBox(first.refuted as Box)}) are not those of the points`;
  const more = others.length > 0 ? ` (and ${formatCount(others.length)} more)` : '';
  const remedy = inputs.length > 1 ? '; a tile index (pointbin index) spares that' : '';
  warn(`${first.name}${more}: ${problem}, so the file is read to find them${remedy}`);
}
