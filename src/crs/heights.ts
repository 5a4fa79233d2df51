// What other folders ask about the units and the heights of a CRS.
import type { Crs } from './crs.ts';
import { isGeographicDefinition, type Vertical } from './definition.ts';
import { definitionOf } from './resolve.ts';
import { lengthOfSize } from './units.ts';
import { describeVertical, isSameVertical, verticalInUnit } from './vertical.ts';
import { writeWkt } from './wkt-write.ts';

export interface CrsUnits {
  /** Whether x and y are angles. */
  readonly isDegrees: boolean;
  /** The metres in one unit of x and y; NaN for angles. 1 where nothing is known. */
  readonly horizontal: number;
  /** The metres in one unit of z. Where the CRS does not say, that of x and y, or else 1. */
  readonly vertical: number;
}

export function unitsOfCrs(crs: Crs | null): CrsUnits {
  const definition = crs ? definitionOf(crs) : {};
  const isDegrees = isGeographicDefinition(definition);
  const length = isDegrees ? undefined : (definition.unit?.size ?? 1);
  return { isDegrees, horizontal: length ?? Number.NaN, vertical: definition.vertical?.unit?.size ?? length ?? 1 };
}

/** What it states of its heights. */
export function verticalOfCrs(crs: Crs | null): Vertical | undefined {
  const vertical = crs ? definitionOf(crs).vertical : undefined;
  return vertical?.isAssumed ? undefined : vertical;
}

/** Whether heights agree in unit and datum, as far as both say. */
export function sameHeights(a: Crs | null, b: Crs | null): boolean {
  return !a || !b || isSameVertical(definitionOf(a), definitionOf(b));
}

export function describeHeights(crs: Crs): string {
  return describeVertical(definitionOf(crs));
}

/** The same horizontal CRS with other heights, or with none. */
export function withVertical(crs: Crs, vertical: Vertical | undefined): Crs {
  const definition = definitionOf(crs);
  if (JSON.stringify(definition.vertical) === JSON.stringify(vertical)) return crs;
  const isRespelt = crs.wkt && (verticalOfCrs(crs) || !vertical?.isAssumed);
  return { ...crs, ...(isRespelt && { wkt: writeWkt({ ...definition, vertical }) }), vertical: vertical ?? null };
}

/** The CRS of points whose z is no longer a height above the datum: it was moved, or the ground was taken from it. */
export function withRelativeHeights(crs: Crs | null): Crs | null {
  const unit = crs && definitionOf(crs).vertical?.unit;
  return crs && withVertical(crs, unit ? { unit, isAssumed: true } : undefined);
}

/** The CRS of points whose z was multiplied by `scale`. Heights keep their datum if that made another known unit. */
export function withScaledHeights(crs: Crs | null, scale: number): Crs | null {
  if (!crs || scale === 1) return crs;
  const size = unitsOfCrs(crs).vertical / Math.abs(scale);
  // 0.3048 is what people type for either foot, and 3.2808 for their inverse.
  const unit = [lengthOfSize(size), lengthOfSize(1), lengthOfSize(0.3048)].find(
    (one) => one.epsg && Math.abs(one.size / size - 1) < 2e-5,
  );
  const vertical = verticalOfCrs(crs);
  if (!unit || !vertical?.unit || (scale < 0 && typeof vertical.level !== 'number')) {
    return withVertical(crs, unit && { unit, isAssumed: true });
  }
  return withVertical(crs, verticalInUnit({ ...vertical, isDepth: scale < 0 !== Boolean(vertical.isDepth) }, unit));
}
