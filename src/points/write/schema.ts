// What a writer needs to know of the points before they come.
import type { Crs } from '../../crs/crs.ts';
import type { Box } from '../../region/box.ts';
import type { Cloud } from '../cloud.ts';
import { inStandardOrder } from '../dimensions.ts';
import type { LasHeader } from '../las/header.ts';
import { isLasSource } from '../las/source.ts';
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
}

export interface LasOrigin {
  readonly header: LasHeader;
  /** Whether the CRS in its records still holds. */
  readonly keepsCrs: boolean;
  /** Reads from the file, for the data of its EVLRs. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

export async function schemaOf(cloud: Cloud): Promise<Schema> {
  const dimensions = new Set<string>();
  const layouts = new Map<string, RecordLayout | undefined>();
  const formats = new Set<string>();
  let first: Pick<Schema, 'format' | 'version' | 'las'> | undefined;
  for (const member of cloud.members) {
    const source = await member.open().catch((error) => cloud.forgive(error, member.name));
    if (!source) continue;
    const { format, version, crs } = source.header;
    const keepsCrs = JSON.stringify(crs) === JSON.stringify(cloud.crs);
    first ??= {
      format,
      version,
      las: isLasSource(source) ? { header: source.las, keepsCrs, read: source.bytes.read } : undefined,
    };
    for (const name of source.header.dimensions) dimensions.add(name);
    layouts.set(JSON.stringify(source.layout), source.layout);
    formats.add(isLasSource(source) ? 'las' : format);
    await source.close();
  }
  const only = formats.size === 1 ? [...formats][0] : undefined;
  const all = [...layouts.values()];
  return {
    format: first?.format ?? 'columns',
    version: first?.version ?? null,
    dimensions: inStandardOrder([...dimensions]),
    crs: cloud.crs,
    bounds: cloud.bounds,
    paths: cloud.paths,
    layouts: all.every((layout) => layout !== undefined) ? all : [],
    las: only === 'las' ? first?.las : undefined,
    hasRecords: (only === 'las' || only === 'spoc') && !all.includes(undefined),
    changed: cloud.members.some(({ transform }) => transform) ? ['x', 'y'] : [],
  };
}
