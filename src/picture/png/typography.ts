import { type Canvas, INK, PALE_INK, type Size } from './canvas.ts';
import type { Type } from './font.ts';

/** A part of the figure that is measured first and placed later. */
export interface Drawing extends Size {
  /** How far right of its left edge the line lies that it is aligned by. */
  readonly inset?: number;
  /** `x` and `y` are its top left corner, in whole pixels. */
  draw(canvas: Canvas, x: number, y: number): void;
}

export const TITLE: Type = { size: 28, weight: 'bold', colour: INK };
export const HEADING: Type = { size: 19, weight: 'bold', colour: INK };
export const NOTE: Type = { size: 16, weight: 'regular', colour: PALE_INK };
export const LABEL: Type = { size: 16, weight: 'regular', colour: INK };
export const SMALL: Type = { size: 14, weight: 'regular', colour: PALE_INK };

export const TICK_LENGTH = 6;
