import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { dimensionsOf } from '../records/layout.ts';
import type { SourceContext } from '../source.ts';
import { countPresent } from './claims.ts';
import { readLasCrs } from './crs.ts';
import { readLasHeader } from './header.ts';
import { lasParts } from './parts.ts';
import type { LasSource } from './source.ts';
import { COPC_INFO, hasId } from './vlrs.ts';

/** Far beyond what LAZ reaches on real points. A damaged count must not make a grid absurdly fine. */
const MOST_POINTS_PER_BYTE = 8;

export async function openLas(bytes: ByteSource, context: SourceContext): Promise<LasSource> {
  const las = await readLasHeader(bytes, context.warn);
  const count = await countPresent(bytes, las, context);
  const source: LasSource = {
    name: bytes.name,
    header: {
      format: las.compressed ? 'laz' : 'las',
      version: `1.${las.minorVersion}`,
      count,
      bounds: las.bounds,
      crs: await readLasCrs(bytes, las, context.warn),
      dimensions: dimensionsOf(las.layout),
    },
    layout: las.layout,
    size: bytes.size,
    estimatedCount: Math.min(count, (bytes.size as number) * MOST_POINTS_PER_BYTE),
    rereadable: true,
    las,
    bytes,
    parts: () => lasParts(bytes, { ...las, count }, context),
    close: () => bytes.close(),
  };
  const isCopc = las.compressed && las.vlrs.some((vlr) => hasId(vlr, COPC_INFO));
  return isCopc ? (await import('../copc/open.ts')).asCopc(source, context) : source;
}
