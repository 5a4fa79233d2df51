import type { Vertical } from './definition.ts';

/** A GeoTIFF key directory by key id, with its double and ASCII parameters looked up. */
export type GeoKeys = Record<number, number | number[] | string>;

/** A coordinate reference system, as plain data. */
export interface Crs {
  /** The horizontal EPSG code that the source declares; never guessed from parameters. */
  readonly epsg: number | null;
  /** The horizontal unit: "metre", "foot", "US survey foot", "degree" or another name; null if unknown. */
  readonly unit: string | null;
  /** The text of the CRS, when it came as WKT. */
  readonly wkt?: string;
  /** @internal */
  readonly geoKeys?: GeoKeys;
  /** @internal */
  readonly proj?: string;
  /** @internal What the heights are in, whatever the other fields say; null if that is not known. */
  readonly vertical?: Vertical | null;
}

/** A change of datum that some points went through. */
export interface Transformation {
  /** Such as "EPSG:8048"; several are joined by " + ". Null for one that the CRS itself spells out. */
  readonly id: string | null;
  readonly name: string;
  /** As the registry states it, in metres; null if it does not. */
  readonly accuracy: number | null;
  /** The files of the grids that it read. */
  readonly grids: readonly string[];
  /** The grids that a more accurate one needs, which were not found. */
  readonly missingGrids: readonly string[];
}
