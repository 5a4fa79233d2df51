import type { Crs } from '../../crs/crs.ts';
import { sameCrs } from '../../crs/resolve.ts';
import { type Box, unionOf } from '../../region/box.ts';
import type { CloudInfo } from './cloud-info.ts';

export interface Total {
  readonly files: number;
  readonly count: number;
  /** The different ones that the files are in. */
  readonly crss: readonly (Crs | null)[];
  /** Null if there are no points, or their CRSs differ. */
  readonly bounds: Box | null;
}

/** Adds up what is already known of several clouds. */
export function totalOf(clouds: readonly CloudInfo[]): Total {
  const crss: (Crs | null)[] = [];
  for (const { crs } of clouds) {
    if (!crss.some((known) => (known && crs ? sameCrs(known, crs) : known === crs))) crss.push(crs);
  }
  const boxes = clouds.flatMap(({ count, min, max }): Box[] => (count > 0 && min && max ? [{ min, max }] : []));
  return {
    files: clouds.length,
    count: clouds.reduce((sum, { count }) => sum + count, 0),
    crss,
    bounds: boxes.length > 0 && crss.filter(Boolean).length <= 1 ? boxes.reduce(unionOf) : null,
  };
}
