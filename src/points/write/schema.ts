// What a writer needs to know of the points before they come.
import type { Crs } from '../../crs/crs.ts';
import type { Box } from '../../region/box.ts';
import type { Matrix } from '../../region/matrix.ts';
import type { Cloud } from '../cloud-types.ts';
import { inStandardOrder } from '../dimensions.ts';
import type { LasHeader } from '../las/header.ts';
import { isLasSource } from '../las/source.ts';
import type { Chunking } from '../laz/chunking.ts';
import { soundCompression } from '../laz/compression.ts';
import type { RecordLayout } from '../records/layout.ts';

export interface Schema {
  /** Of the first input. */
  readonly format: string;
  readonly version: string | null;
  /** Of all inputs together. */
  readonly dimensions: readonly string[];
  readonly crs: Crs | null;
  /** As the headers claim. */
  readonly bounds: Box | null;
  /** The different ways in which the inputs pack their points; empty unless all of them do. */
  readonly layouts: readonly RecordLayout[];
  /** The first input's header, if all are LAS. */
  readonly las?: LasOrigin;
  /** Whether all inputs can hand over their records as stored. */
  readonly hasRecords: boolean;
  /** The local files among the inputs. */
  readonly paths: readonly string[];
  /** The dimensions whose values are no longer the inputs'. */
  readonly changed: readonly string[];
  /** The matrices that the points went through. `bounds` are those after them. */
  readonly moves?: readonly Matrix[];
  readonly isReprojected?: boolean;
  /** Computed dimensions from -1 to 1, for which float32 is fine enough. */
  readonly ratios?: readonly string[];
  /** The dimensions that got values of which no header tells anything. */
  readonly assigned?: readonly string[];
  /** Whether z is a height above some base. */
  readonly hasBase?: boolean;
  /** The dimensions that only some of the inputs have. */
  readonly partial?: readonly string[];
  /** The kinds of GPS time in the inputs that have any. Only LAS states its kind. */
  readonly timeTypes?: readonly TimeType[];
  readonly inputs?: readonly InputFacts[];
  /** Those of the inputs, if all are LAS or LAZ and the job takes every point in order. */
  readonly chunkings?: readonly Chunking[];
  /** The extra dimensions to store as whole numbers of a step, with their steps. */
  readonly extraScales?: ReadonlyMap<string, number>;
}

/** What an input's header claims. */
export interface InputFacts {
  readonly name: string;
  readonly isFile: boolean;
  readonly count: number | null;
  readonly bounds: Box | null;
}

export function inputsOf({ members, paths }: Cloud): InputFacts[] {
  const files = new Set(paths);
  return members.map(({ name, count, bounds }) => ({ name, isFile: files.has(name), count, bounds }));
}

export type TimeType = 'week' | 'standard' | 'unstated';

/** In the global encoding of LAS: times are adjusted standard time, and not seconds of a week. */
export const STANDARD_TIME_BIT = 1;

export interface LasOrigin {
  readonly header: LasHeader;
  /** Whether the CRS in its records still holds. */
  readonly keepsCrs: boolean;
  /** What the other inputs' headers add to it; absent for a lone input. */
  readonly others?: { readonly globalEncoding: number; readonly sharesSourceId: boolean };
  /** Reads from the file, for the data of its EVLRs. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

export function timeTypeOf({ globalEncoding }: LasHeader): TimeType {
  return globalEncoding & STANDARD_TIME_BIT ? 'standard' : 'week';
}

function joined(origin: LasOrigin, { raw, globalEncoding }: LasHeader): LasOrigin {
  const { header, others } = origin;
  const sharesSourceId = (others?.sharesSourceId ?? true) && raw[4] === header.raw[4] && raw[5] === header.raw[5];
  return { ...origin, others: { globalEncoding: (others?.globalEncoding ?? 0) | globalEncoding, sharesSourceId } };
}

export async function schemaOf(cloud: Cloud): Promise<Schema> {
  const dimensions = new Map<string, number>();
  const timeTypes = new Set<TimeType>();
  let inputs = 0;
  const chunkings: Chunking[] = [];
  const layouts = new Map<string, RecordLayout | undefined>();
  const formats = new Set<string>();
  let first: Pick<Schema, 'format' | 'version' | 'las'> | undefined;
  for (const member of cloud.members) {
    if (member.isOutside) continue;
    const source = await member.open().catch((error) => cloud.forgive(error, member.name));
    if (!source) continue;
    const { format, version, crs } = source.header;
    const keepsCrs = JSON.stringify(crs) === JSON.stringify(cloud.crs);
    if (first?.las && isLasSource(source)) first = { ...first, las: joined(first.las, source.las) };
    first ??= {
      format,
      version,
      las: isLasSource(source) ? { header: source.las, keepsCrs, read: source.bytes.read } : undefined,
    };
    inputs++;
    if (isLasSource(source)) chunkings.push({ count: source.las.count, compression: soundCompression(source.las) });
    for (const name of source.header.dimensions) dimensions.set(name, (dimensions.get(name) ?? 0) + 1);
    if (source.header.dimensions.includes('gps_time') && source.header.count !== 0)
      timeTypes.add(isLasSource(source) ? timeTypeOf(source.las) : 'unstated');
    layouts.set(JSON.stringify(source.layout), source.layout);
    formats.add(isLasSource(source) ? 'las' : format);
    await source.close();
  }
  const only = formats.size === 1 ? [...formats][0] : undefined;
  const all = [...layouts.values()];
  const changed = [...new Set(cloud.members.flatMap(({ transform }) => transform?.changed ?? []))];
  return {
    format: first?.format ?? 'columns',
    version: first?.version ?? null,
    dimensions: inStandardOrder([...dimensions.keys()]),
    partial: [...dimensions].filter(([, count]) => count < inputs).map(([name]) => name),
    timeTypes: [...timeTypes],
    inputs: inputsOf(cloud),
    crs: cloud.crs,
    bounds: cloud.bounds,
    paths: cloud.paths,
    layouts: all.every((layout) => layout !== undefined) ? all : [],
    chunkings: only === 'las' ? chunkings : undefined,
    las: only === 'las' ? first?.las : undefined,
    hasRecords: (only === 'las' || only === 'spoc') && !all.includes(undefined),
    moves: cloud.moves,
    isReprojected: changed.includes('x'),
    changed,
  };
}
