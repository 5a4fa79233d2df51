import { type ClassShare, classColour, tallyClasses } from './classes.ts';
import { type Colour, RAMP_STEPS, RAMPS } from './ramps.ts';
import { type Stretch, shareOf, stretchOf } from './stretch.ts';
import { formatToStep, roundTicks, type Tick } from './ticks.ts';

/** What the values of a band stand for, which decides how it is drawn. */
export type BandKind = 'elevation' | 'quantity' | 'classes';

export interface RampStyle extends Stretch {
  readonly kind: 'elevation' | 'quantity';
  /** Instead of the ramp of its kind. */
  readonly ramp?: Uint32Array;
}

export interface ClassStyle {
  readonly kind: 'classes';
  readonly classes: readonly ClassShare[];
}

/** How values become colours. */
export type Style = RampStyle | ClassStyle;

export function styleOf(kind: BandKind, values: ArrayLike<number>): Style {
  const classes = kind === 'classes' ? tallyClasses(values) : undefined;
  if (classes?.length) return { kind: 'classes', classes };
  return { kind: kind === 'elevation' ? kind : 'quantity', ...stretchOf(values) };
}

export function rampColour({ kind, ramp = RAMPS[kind] }: RampStyle, share: number): Colour {
  return ramp[Math.round(share * (RAMP_STEPS - 1))];
}

export function colourOf(style: Style, value: number): Colour {
  return style.kind === 'classes' ? classColour(value) : rampColour(style, shareOf(style, value));
}

export function legendTicks({ low, high, whole }: RampStyle, most: number): Tick[] {
  return roundTicks(low, high, most, whole ? 1 : 0);
}

/** A value to the precision that its legend deserves: about a thousandth of the range of the colours. */
export function formatOnRamp({ low, high, whole }: RampStyle, value: number): string {
  const step = (high - low || Math.abs(value) || 1) / 500;
  return formatToStep(value, whole ? Math.max(1, step) : step);
}
