// What a comparison of two clouds finds. Points are numbered from 1, and a missing value is null.
import type { RasterComparison } from '../../raster/compare.ts';

export interface FieldComparison {
  readonly name: string;
  /** The points that differ in it, with those that have a value in only one cloud. */
  readonly differing: number;
  readonly nullInOne: number;
  /** The greatest distance between two values, whatever the tolerance. */
  readonly largest: number;
  readonly first: readonly { readonly point: number; readonly a: number | null; readonly b: number | null }[];
}

/** The points of one cloud that have no partner in the other. */
export interface Unmatched {
  readonly count: number;
  readonly first: readonly { readonly point: number; readonly values: Readonly<Record<string, number | null>> }[];
}

export interface CloudComparison {
  readonly same: boolean;
  /** The parts of the headers that differ. The file format, and what made a file and when, are not among them. */
  readonly header: RasterComparison['header'];
  /** In order: each field that was compared, over as many points as both clouds have. */
  readonly fields: readonly FieldComparison[];
  /** In any order: what is left of each cloud when as many points as possible are paired. */
  readonly unmatched?: readonly [Unmatched, Unmatched];
}

export type Comparison = (
  | ({ readonly kind: 'points' } & CloudComparison)
  | ({ readonly kind: 'raster' } & RasterComparison)
) & { readonly names: readonly [string, string] };

export type Pair<T> = readonly [T, T];

export function orNull(value: number): number | null {
  return Number.isNaN(value) ? null : value;
}
