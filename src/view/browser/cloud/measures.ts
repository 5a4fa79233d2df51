// What two picked places say, as text.
import type { Ground } from '../../../picture/look/ground.ts';
import { formatToStep, roundBelow } from '../../../picture/look/ticks.ts';
import type { Spot } from './camera.ts';

export type Readout = readonly [name: string, text: string];

export function measureBetween([a, b]: readonly Spot[], { perX, perY, unit }: Ground): Readout[] {
  const [across, rise] = [Math.hypot((b[0] - a[0]) * perX, (b[1] - a[1]) * perY), b[2] - a[2]];
  const length = (value: number): string => `${formatToStep(value, 0.001)} ${unit}`.trimEnd();
  const degrees = `${formatToStep((Math.atan2(rise, across) * 180) / Math.PI, 0.1)}°`;
  return [
    ['Distance', length(Math.hypot(across, rise))],
    ['Horizontal', length(across)],
    ['Height difference', length(rise)],
    ['Slope', across > 0 ? `${degrees} (${formatToStep((100 * rise) / across, 0.1)} %)` : degrees],
  ];
}

/** West, south, east and north, rounded outwards to about a thousandth of the box. */
export function boundsBetween([a, b]: readonly Spot[]): string {
  const step = 10 ** Math.floor(Math.log10(Math.max(Math.abs(b[0] - a[0]), Math.abs(b[1] - a[1])) / 500 || 1));
  const low = [0, 1].map((axis) => Math.floor(Math.min(a[axis], b[axis]) / step));
  const high = [0, 1].map((axis) => Math.max(Math.ceil(Math.max(a[axis], b[axis]) / step), low[axis] + 1));
  return [...low, ...high].map((steps) => formatToStep(steps * step, step)).join();
}

/** A width that shows a line's own points and little else. */
export function widthFor(length: number): number {
  return roundBelow(length / 50 || 1);
}
