import type { ByteContext } from '../base/bytes/options.ts';
import type { Warn } from '../base/errors.ts';
import type { BlockCache } from './block-cache.ts';

export interface OpenRasterOptions {
  /** The most bytes of unpacked cells to keep. */
  cacheBytes?: number;
  warn?: Warn;
  /** The job's, for what they say of HTTP. */
  options?: ByteContext['options'];
  /** Where the cells of an ASCII grid wait. Default: the system's temporary folder. */
  tmp?: string;
  signal?: AbortSignal;
  /** A pixel is nodata only if it is so in all bands: pure red is a colour, though nodata is 0. */
  isImage?: boolean;
  /** For one of thousands of GeoTIFFs open at once: it shares this cache, and holds no descriptor between reads. */
  oneOfMany?: BlockCache;
}
