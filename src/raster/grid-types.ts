// The library's view of a raster or a volume.
import type { NdArray } from 'ndarray';
import type { Crs } from '../crs/crs.ts';
import type { Region, RegionOptions, Window } from '../region/region.ts';
import type { ColorRule, Labels } from './legend/legend.ts';
import type { CellType } from './raster.ts';

/** Cells as `[row, col]`, or `[level, row, col]` in a volume. Row 0 is north and level 0 the bottom. NaN is null. */
export type Cells = NdArray<Float64Array>;

/** A box of cells. What is left out runs from the first cell, or to the last. */
export interface Block extends Partial<Window> {
  readonly level?: number;
  readonly levels?: number;
}

/** What stays with a map besides its cells. All but the title are by the name of a band. They may be changed. */
export interface GridLegend {
  title: string | undefined;
  /** Such as `{ max: 'metre' }`. */
  units: Record<string, string>;
  /** Such as `{ cover: { 1: 'Forest', '2:5': 'Open' } }`. */
  labels: Record<string, Labels>;
  /** Such as `{ max: [{ value: 0, color: '#ffffff' }, { value: 30, color: '#1d6f37' }] }`. */
  colors: Record<string, readonly ColorRule[]>;
}

/** A grid of any size. Each method reads only the cells asked for, of the band named, or else of the first. */
export interface GridReader extends GridLegend {
  readonly region: Region;
  readonly crs: Crs | null;
  readonly isVolume: boolean;
  /** The names of the bands, in order. */
  readonly names: readonly string[];
  /** The type that each band is stored in. */
  readonly types: Readonly<Record<string, CellType>>;
  /** Text that travels with a GeoTIFF, such as `command` and `software`. */
  readonly metadata: Readonly<Record<string, string>>;
  /** The value at an index. A volume needs `level`. */
  get(index: { level?: number; row: number; col: number }, band?: string): Promise<number>;
  /** The value at a coordinate, or NaN outside. A volume needs `z`. */
  valueAt(point: { x: number; y: number; z?: number }, band?: string): Promise<number>;
  /** One level, as `[row, col]`. */
  level(level: number, band?: string): Promise<Cells>;
  /** All levels of one cell, bottom first. */
  column(index: { row: number; col: number }, band?: string): Promise<Float64Array>;
  block(block: Block, band?: string): Promise<Cells>;
  /** Every row from the north, level by level from the bottom. */
  rows(band?: string): AsyncIterable<{ level: number; row: number; values: Float64Array }>;
  /** Lets go of the file. A grid in memory needs no closing. */
  close(): Promise<void>;
}

/** A grid in memory. Its cells may be changed. */
export interface Grid extends GridReader {
  readonly bands: Readonly<Record<string, Cells>>;
}

/** A grid made of a program's own arrays. */
export interface GridData extends Partial<GridLegend> {
  readonly region: RegionOptions;
  /** As a grid has it, or as text: an EPSG code, WKT or a PROJ string. */
  readonly crs?: Crs | string | null;
  /** Default: whether the region has several levels. */
  readonly isVolume?: boolean;
  /** An ndarray shaped as `Cells` are, or a flat array in that order. */
  readonly bands: Readonly<Record<string, NdArray | ArrayLike<number>>>;
  /** Default: the narrowest type that holds whatever the band's kind of array can. */
  readonly types?: Readonly<Record<string, CellType>>;
  readonly metadata?: Readonly<Record<string, string>>;
}
