import type { Member } from '../points/cloud-types.ts';
import { type Box, NOWHERE, unionOf } from '../region/box.ts';
import type { Region } from '../region/region.ts';
import type { Located } from './locate-task.ts';

/** What became of the points: `read` is the sum of the others. */
export interface PointCounts {
  /** Those decoded. Tiles and nodes that miss the grid are not. */
  read: number;
  /** Those that a filter dropped, or that lack a coordinate, a value or a base. */
  filtered: number;
  outside: number;
  binned: number;
}

/** What a job learns about its points on the way. */
export class Tally {
  readonly points: PointCounts = { read: 0, filtered: 0, outside: 0, binned: 0 };
  /** Of the binned points, if the job watches for them. */
  noise = 0;
  withheld = 0;
  /** Of all points read, before any filter, if the job measures it. */
  extent: Box = NOWHERE;
  /** Of the selected points of the parts that had none binned. */
  missed: Box = NOWHERE;
  /** The inputs that have points more than a cell beyond the bounds in their header. */
  readonly strays = new Set<string>();

  add(
    { report: { read, extent }, binned, outside, missed, noise, withheld }: Located,
    member: Member,
    region: Region,
  ): void {
    this.points.read += read;
    this.points.filtered += read - outside - binned;
    this.points.outside += outside;
    this.points.binned += binned;
    this.noise += noise;
    this.withheld += withheld;
    if (missed) this.missed = unionOf(this.missed, missed);
    if (!extent) return;
    this.extent = unionOf(this.extent, extent);
    const { bounds, name } = member;
    const strays = (axis: number, cell: number): boolean =>
      bounds !== null && (extent.min[axis] < bounds.min[axis] - cell || extent.max[axis] > bounds.max[axis] + cell);
    if (strays(0, region.xresolution) || strays(1, region.yresolution)) this.strays.add(name);
  }
}
