import type { Assignment } from '../../base/expression/assignment.ts';
import type { Where } from '../../base/expression/where.ts';
import type { Orthophoto } from '../../raster/colorize.ts';
import type { BaseRaster } from '../../raster/sampler.ts';
import { type Box, intersectionOf } from '../../region/box.ts';
import type { Polygon } from '../../region/polygon/edges.ts';

/** GRASS's `last` is "last-of-many": there, a single return is only ever first. */
export type ReturnKind = 'first' | 'mid' | 'last' | 'last-of-many';

/** Keeps the points whose `dimension`, times `scale`, is from `min` to `max`. */
export interface DimensionRange {
  readonly dimension: string;
  readonly scale?: number;
  readonly min: number;
  readonly max: number;
}

/** The stages that take each point alone, as plain data. They apply in the order of these fields. */
export interface Selection {
  /** By position in the whole input. */
  readonly start?: number;
  readonly every?: number;
  readonly count?: number;
  /** On the values as they are read. */
  readonly ranges?: readonly DimensionRange[];
  /** A dimension to fill with the number of each point's input, from 0. */
  readonly inputNumber?: string;
  /** A dimension that takes the place of z. A point without it is dropped. */
  readonly zFrom?: string;
  readonly zscale?: number;
  /** Subtracted from z. A point where it is null is dropped. */
  readonly base?: BaseRaster;
  /** Gives red, green and blue. */
  readonly photo?: Orthophoto;
  /** In order. Their names are those that the inputs have, if they have them. */
  readonly set?: readonly Assignment[];
  /** Of the random values in `set`. */
  readonly seed?: number;
  readonly classes?: readonly number[];
  /** Drops noise and withheld points, where an input marks them. */
  readonly dropsNoise?: boolean;
  readonly returns?: readonly ReturnKind[];
  /** On x and y, edges included. */
  readonly box?: Box;
  readonly polygon?: Polygon;
  readonly zrange?: readonly [number, number];
  readonly where?: Where;
  /** A point that lacks one of these is dropped. */
  readonly needed?: readonly string[];
}

/** The part of `window` that a selection can take points from; undefined if every point has to be read. */
export function narrowWindow(window: Box | undefined, selection: Selection): Box | undefined {
  if (isNumbered(selection) || setsPlace(selection)) return undefined;
  const boxes = [window, selection.box, selection.polygon?.box].filter((any) => any !== undefined);
  return boxes.length > 0 ? boxes.reduce(intersectionOf) : undefined;
}

export function isSampled({ start = 0, every = 1, count }: Selection): boolean {
  return start > 0 || every > 1 || count !== undefined;
}

/** The stages that change points, and drop none that has a position. */
const EDITS: readonly string[] = ['inputNumber', 'zscale', 'photo', 'set', 'seed'] satisfies (keyof Selection)[];

export function isFiltered(selection: Selection): boolean {
  return Object.entries(selection).some(([stage, setting]) => setting !== undefined && !EDITS.includes(stage));
}

/** Whether a stage has to know each point's position in the whole input. */
export function isNumbered(selection: Selection): boolean {
  return isSampled(selection) || isRandom(selection);
}

function isRandom({ set = [] }: Selection): boolean {
  return set.some((assignment) => assignment.isRandom);
}

/** Whether a point can end up anywhere. */
export function setsPlace({ set = [] }: Selection): boolean {
  return set.some(({ name }) => name === 'x' || name === 'y');
}
