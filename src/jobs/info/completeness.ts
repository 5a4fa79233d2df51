import { isLasSource } from '../../points/las/source.ts';
import type { PointSource } from '../../points/source.ts';

/**
 * Whether a file is seen to hold the points that its header counts, without decoding any. Other formats are checked as
 * they open; of a LAZ file only the chunk table can tell.
 */
export async function isSeenWhole(source: PointSource): Promise<boolean> {
  if (!isLasSource(source) || !source.las.compressed || source.las.count === 0) return true;
  const { compressionOf } = await import('../../points/laz/compression.ts');
  const { findChunks } = await import('../../points/laz/find-chunks.ts');
  const { bytes, las } = source;
  const chunks = await findChunks({ bytes, las, compression: compressionOf(las, source.name) });
  return Array.isArray(chunks) && chunks.reduce((sum, { count }) => sum + count, 0) === las.count;
}
