import type { Crs } from '../../crs/crs.ts';
import type { Box } from '../../region/box.ts';
import type { PointInput } from '../source.ts';

/** One input that `openSource` takes. */
export interface InputEntry {
  readonly input: PointInput;
  /** Fit to print. */
  readonly name: string;
  /** Set for a local regular file. */
  readonly path?: string;
  readonly indexed?: Indexed;
  readonly footprint?: Footprint;
  /** An index on one server names it on another, which the user's headers are not for. */
  readonly isElsewhere?: boolean;
}

/** What an index says of a tile in place of its header, in the tile's own CRS. */
export interface Indexed {
  readonly count: number;
  readonly bounds: Box;
  readonly crs: Crs | null;
}

/** Roughly where a tile lies, from an index that says no more. */
export interface Footprint {
  readonly box: Box;
  /** That of the box; null if it is the tile's. */
  readonly crs: Crs | null;
  /** Null if the index does not say. */
  readonly tileCrs: Crs | null;
}

/** Where a tile that is not opened is taken to be, in its own CRS. */
export interface Distant {
  readonly bounds: Box;
  readonly crs: Crs | null;
  /** False if it is only not known to be needed. */
  readonly isOutside: boolean;
  /** It is remote and the polygon misses it, so it is not fetched even for its neighbours' sake. */
  readonly isLeftOut: boolean;
}

export function isNamed({ input }: InputEntry): boolean {
  return input instanceof URL || (typeof input === 'string' && input !== '-');
}
