import { PointbinError } from '../../base/errors.ts';
import type { Where } from '../../base/expression/parser.ts';
import { checkChoice, checkNumber, checkNumbers, checkWhole, listOf } from '../../base/options/checks.ts';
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

/** Which points a job takes and what their z is, as plain data. The steps apply in the order of these fields. */
export interface Selection {
  /** By position in the whole input. */
  readonly start?: number;
  readonly every?: number;
  readonly count?: number;
  readonly classes?: readonly number[];
  readonly returns?: readonly ReturnKind[];
  readonly ranges?: readonly DimensionRange[];
  /** On x and y, edges included. */
  readonly box?: Box;
  readonly polygon?: Polygon;
  /** A dimension that takes the place of z. */
  readonly zFrom?: string;
  readonly zscale?: number;
  /** Subtracted from z. A point where it is null is dropped. */
  readonly base?: BaseRaster;
  readonly zrange?: readonly [number, number];
  readonly where?: Where;
}

export interface SelectOptions {
  /** Keep these classes. */
  classFilter?: number | readonly number[];
  /** Keep these returns. A single return is both first and last. */
  returnFilter?: 'first' | 'mid' | 'last' | readonly ('first' | 'mid' | 'last')[];
  /** Keep z in this range, ends included, after `zscale` and any base. */
  zrange?: readonly [number, number];
  /** Keep the points that pass a test, such as "class == 2 && !withheld". */
  where?: string;
  /** Keep the points inside: WKT or GeoJSON, or a file of either. */
  polygon?: string | object;
  /** Take every Nth point of the input. */
  every?: number;
  /** Take only the first N points of the input, after `every`. */
  count?: number;
  /** Multiply z by this. */
  zscale?: number;
}

/** Checks what a user asked for. */
export async function toSelection(options: SelectOptions): Promise<Selection> {
  const { classFilter, returnFilter, zrange, where, polygon, every, count, zscale } = options;
  const given = <T, U>(value: T | undefined, read: (value: T) => U): U | undefined =>
    value === undefined ? undefined : read(value);
  return {
    every: given(every, (step) => checkWhole(step, 'every', 1)),
    count: given(count, (most) => checkWhole(most, 'count', 1)),
    classes: given(classFilter, readClasses),
    returns: given(returnFilter, (kinds) =>
      listOf(kinds).map((kind) => checkChoice(kind, 'return-filter', ['first', 'mid', 'last'] as const)),
    ),
    polygon: await given(polygon, async (shape) =>
      (await import('../../region/polygon/polygon.ts')).readPolygon(shape),
    ),
    zscale: given(zscale, (scale) => checkNumber(scale, 'zscale')),
    zrange: given(zrange, (ends) => {
      const [a, b] = checkNumbers(ends, 'zrange', ['MIN', 'MAX'], { infinite: true });
      return [Math.min(a, b), Math.max(a, b)] as const;
    }),
    where: await given(where, async (text) => (await import('../../base/expression/parser.ts')).parseWhere(text)),
  };
}

export function readClasses(given: number | readonly number[], option = 'class-filter'): number[] {
  const classes = listOf(given).map((code) => checkWhole(Number(code), option, 0));
  if (classes.length === 0) throw new PointbinError('BAD_OPTION', `\`${option}\` needs at least one class`);
  return classes;
}

/** The dimensions that a selection reads or changes. */
export function selectionDimensions(selection: Selection): string[] {
  const { classes, returns, ranges = [], box, polygon, zFrom, zscale, base, zrange, where } = selection;
  return [
    ...(box || polygon || base ? ['x', 'y'] : []),
    ...(zFrom || zscale !== undefined || base || zrange ? ['z'] : []),
    ...(zFrom ? [zFrom] : []),
    ...(classes ? ['classification'] : []),
    ...(returns ? ['return_number', 'number_of_returns'] : []),
    ...ranges.map((range) => range.dimension),
    ...(where?.dimensions ?? []),
  ];
}

/** The part of `window` that a selection can take points from. */
export function narrowWindow(window: Box | undefined, { box, polygon }: Selection): Box | undefined {
  const boxes = [window, box, polygon?.box].filter((any) => any !== undefined);
  return boxes.length > 0 ? boxes.reduce(intersectionOf) : undefined;
}

export function isSampled({ start = 0, every = 1, count }: Selection): boolean {
  return start > 0 || every > 1 || count !== undefined;
}
