import { type ClassShare, classColour, tallyClasses } from './classes.ts';
import { type Colour, NAMED_RAMPS, RAMP_STEPS, rampOf } from './ramps.ts';
import { type Stretch, shareOf, stretchOf } from './stretch.ts';
import { formatToStep, roundTicks, type Tick } from './ticks.ts';

/** What the values of a band stand for, which decides how it is drawn. */
export type BandKind = 'elevation' | 'quantity' | 'difference' | 'classes';

/** What each kind of band gets unless the user picks. */
export const RAMPS = {
  elevation: rampOf(NAMED_RAMPS.elevation),
  quantity: rampOf(NAMED_RAMPS.viridis),
  difference: rampOf(NAMED_RAMPS.diverging),
} as const;

export interface RampStyle extends Stretch {
  readonly kind: Exclude<BandKind, 'classes'>;
  /** In place of its kind's. */
  readonly ramp?: Uint32Array;
  /** In place of any ramp. */
  readonly colourAt?: (value: number) => Colour;
}

export interface ClassStyle {
  readonly kind: 'classes';
  readonly classes: readonly ClassShare[];
  /** By code, in place of those of ASPRS. */
  readonly colours?: ReadonlyMap<number, Colour>;
}

/** How values become colours. */
export type Style = RampStyle | ClassStyle;

export function centredOnZero(style: RampStyle): RampStyle {
  const reach = Math.max(-style.low, style.high);
  return { ...style, kind: 'difference', low: -reach, high: reach };
}

export function styleOf(kind: BandKind, values: ArrayLike<number>): Style {
  const classes = kind === 'classes' ? tallyClasses(values) : undefined;
  if (classes?.length) return { kind: 'classes', classes };
  const style: RampStyle = { kind: kind === 'classes' ? 'quantity' : kind, ...stretchOf(values) };
  return kind === 'difference' ? centredOnZero(style) : style;
}

export function rampColour(style: RampStyle, share: number): Colour {
  const { kind, ramp = RAMPS[kind], colourAt, low, high } = style;
  return colourAt ? colourAt(low + share * (high - low)) : ramp[Math.round(share * (RAMP_STEPS - 1))];
}

export function colourOf(style: Style, value: number): Colour {
  if (style.kind === 'classes') return style.colours?.get(value) ?? classColour(value);
  if (style.colourAt) return style.colourAt(value);
  const { kind, low, high } = style;
  // Zero keeps the middle, even between limits that are not equally far from it.
  if (kind === 'difference' && low < 0 && high > 0) {
    return rampColour(style, 0.5 + 0.5 * Math.max(-1, Math.min(1, value / (value < 0 ? -low : high))));
  }
  return rampColour(style, shareOf(style, value));
}

export function legendTicks({ low, high, whole }: RampStyle, most: number): Tick[] {
  return roundTicks(low, high, most, whole ? 1 : 0);
}

/** A value to the precision that its legend deserves: about a thousandth of the range of the colours. */
export function formatOnRamp({ low, high, whole }: RampStyle, value: number): string {
  const step = (high - low || Math.abs(value) || 1) / 500;
  return formatToStep(value, whole ? Math.max(1, step) : step);
}
