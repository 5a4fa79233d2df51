// The style of a band: the user's choices first, then the band's own colours, then what suits its values.
import { labelAt, labelRanges } from '../../raster/legend/legend.ts';
import { Palette } from '../../raster/legend/palette.ts';
import type { Band } from '../../raster/raster.ts';
import { type PictureOptions, rampAnchors } from '../options.ts';
import { classColour, tallyClasses } from './classes.ts';
import { colourFrom, rampOf } from './ramps.ts';
import { stretchOf } from './stretch.ts';
import { type BandKind, centredOnZero, type Style, styleOf } from './style.ts';

const MOST_CODES = 4096;

function labelledStyle({ labels, colors = [] }: Band, values: ArrayLike<number>): Style | undefined {
  const [ranges, palette] = [labelRanges(labels), new Palette(colors)];
  const classes = tallyClasses(values, MOST_CODES)?.map((entry, at) => {
    const channels = palette.at(entry.code);
    // The colours of ASPRS would mislead under other names; those of the codes that it leaves free do not.
    const colour = channels ? colourFrom(channels) : classColour(64 + at);
    return { ...entry, colour, label: labelAt(ranges, entry.code) ?? '' };
  });
  if (!classes?.length) return undefined;
  return { kind: 'classes', classes, colours: new Map(classes.map(({ code, colour }) => [code, colour])) };
}

function ruledStyle({ colors = [] }: Band, values: ArrayLike<number>): Style | undefined {
  const palette = new Palette(colors);
  const stretch = stretchOf(values);
  if (palette.stops.length === 0) return undefined;
  const [first, last] = [palette.stops[0].value, palette.stops[palette.stops.length - 1].value];
  const within = (value: number): number => Math.max(first, Math.min(value, last));
  const colourAt = (value: number): number => colourFrom(palette.at(value) ?? palette.at(within(value)) ?? []);
  return { kind: 'quantity', ...stretch, low: within(stretch.min), high: within(stretch.max), colourAt };
}

export function styleOfBand(
  kind: BandKind,
  values: ArrayLike<number>,
  band: Band | undefined,
  { ramp, range }: PictureOptions,
): Style {
  if (ramp === undefined && range === undefined) {
    const labelled = band && kind === 'classes' && band.labels && labelledStyle(band, values);
    return labelled || (band && ruledStyle(band, values)) || styleOf(kind, values);
  }
  const own = styleOf(kind === 'classes' ? 'quantity' : kind, values) as Extract<Style, { low: number }>;
  const fitted = ramp?.startsWith('diverging') ? centredOnZero(own) : own;
  return {
    ...fitted,
    ...(range && { low: range[0], high: range[1], whole: own.whole && range[1] - range[0] >= 2 }),
    ...(ramp && { ramp: rampOf(rampAnchors(ramp)) }),
  };
}

export function isShaded(kind: BandKind, { hillshade, noHillshade }: PictureOptions): boolean {
  return hillshade ?? (!noHillshade && kind === 'elevation');
}
