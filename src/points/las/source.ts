import type { ByteSource } from '../../base/bytes/byte-source.ts';
import type { PointSource } from '../source.ts';
import type { LasHeader } from './header.ts';

/** A LAS, LAZ or COPC file, with what a lossless copy needs. */
export interface LasSource extends PointSource {
  readonly las: LasHeader;
  /** For the data of the EVLRs. */
  readonly bytes: ByteSource;
}

export function isLasSource(source: PointSource): source is LasSource {
  return 'las' in source;
}
