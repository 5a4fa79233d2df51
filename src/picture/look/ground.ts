import { formatNumber } from '../../base/format.ts';
import { roundBelow } from './ticks.ts';

/** How coordinates relate to lengths on the ground. */
export interface Ground {
  /** The length of one unit of x and of y. */
  readonly perX: number;
  readonly perY: number;
  /** The symbol of the lengths; empty if unknown. */
  readonly unit: string;
}

const METRES_PER_DEGREE = 111_195;
const SYMBOLS = new Map([
  ['metre', 'm'],
  ['foot', 'ft'],
  ['US survey foot', 'US ft'],
]);

/** `unit` is the CRS's. Degrees are measured in metres at `middleY`, the latitude of the map's centre. */
export function groundOf(unit: string | null | undefined, middleY: number): Ground {
  if (unit !== 'degree') return { perX: 1, perY: 1, unit: SYMBOLS.get(unit ?? '') ?? unit ?? '' };
  const narrowing = Math.abs(middleY) < 90 ? Math.cos((middleY * Math.PI) / 180) : 1;
  return { perX: METRES_PER_DEGREE * narrowing, perY: METRES_PER_DEGREE, unit: 'm' };
}

/** The longest scale bar of a round length that fits in `room` pixels, each `pixelSize` long on the ground. */
export function scaleBar({ unit }: Ground, pixelSize: number, room: number): { pixels: number; label: string } {
  const length = roundBelow(room * pixelSize);
  const label =
    unit === 'm' && length >= 1000 ? `${formatNumber(length / 1000)} km` : `${formatNumber(length)} ${unit || 'units'}`;
  return { pixels: length / pixelSize, label };
}
