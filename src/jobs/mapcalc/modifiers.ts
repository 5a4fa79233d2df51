// @map and #map: what a map's labels and colours make of its values.
import type { MapModifier } from '../../base/expression/maps/grammar.ts';
import { type Channels, type Legend, labelAt, labelRanges } from '../../raster/legend/legend.ts';
import { Palette } from '../../raster/legend/palette.ts';

/** What GRASS gives a cell that has no colour. */
const WHITE = [255, 255, 255];
const MOST_REMEMBERED = 2 ** 16;

/** The weights of the greys are in 1,024ths. They were fitted to GRASS's output, which its manual does not describe. */
const OF_COLOUR: Readonly<Record<Exclude<MapModifier, '@'>, (colour: Channels) => number>> = {
  'r#': (colour) => colour[0],
  'g#': (colour) => colour[1],
  'b#': (colour) => colour[2],
  '#': ([red, green, blue]) => (181 * red + 833 * green + 11 * blue + 512) >> 10,
  'y#': ([red, green, blue]) => (306 * red + 601 * green + 117 * blue + 512) >> 10,
  'i#': ([red, green, blue]) => Math.trunc((red + green + blue) / 3),
};

function lookupOf(modifier: MapModifier, { labels, colors = [] }: Legend): (value: number) => number {
  const [ranges, palette] = [labelRanges(labels), new Palette(colors)];
  if (modifier === '@') return (value) => Number.parseFloat(labelAt(ranges, value) ?? '');
  return (value) => OF_COLOUR[modifier](palette.at(value) ?? WHITE);
}

/** It changes values in place. */
export function compileModifier(modifier: MapModifier, legend: Legend): (values: Float64Array) => void {
  const lookUp = lookupOf(modifier, legend);
  const known = new Map<number, number>();
  return (values) => {
    for (let i = 0; i < values.length; i++) {
      let result = known.get(values[i]);
      if (result === undefined) {
        result = lookUp(values[i]);
        if (known.size < MOST_REMEMBERED) known.set(values[i], result);
      }
      values[i] = result;
    }
  };
}
