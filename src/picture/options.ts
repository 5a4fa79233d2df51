import { badOption } from '../base/errors.ts';
import { checkText } from '../base/options/checks.ts';
import { type Checked, flag, group, type OptionType, option } from '../base/options/table.ts';
import { tupleOf } from '../base/options/types.ts';
import { findColour } from '../raster/legend/colour-text.ts';
import { type Colour, colourFrom, NAMED_RAMPS } from './look/ramps.ts';

const NAMES = Object.keys(NAMED_RAMPS).join(', ');
const REVERSED = /[-_](r|reversed)$/;

/** The colours that a ramp's name or list stands for. */
export function rampAnchors(text: string): readonly Colour[] {
  const name = text
    .toLowerCase()
    .replace(REVERSED, '')
    .replace(/^gray$/, 'grey');
  if (Object.hasOwn(NAMED_RAMPS, name))
    return REVERSED.test(text.toLowerCase()) ? NAMED_RAMPS[name].toReversed() : NAMED_RAMPS[name];
  const colours = text.split(',').map(findColour);
  if (colours.length > 1 && colours.every((colour) => colour !== undefined)) return colours.map(colourFrom);
  const forms = `one of ${NAMES}, with or without "-reversed", or colours such as white,#1d6f37`;
  throw badOption(`\`ramp\` must be ${forms}; not "${text}"`);
}

const RAMP: OptionType<string, string> = {
  check(given, name) {
    rampAnchors(checkText(given, name));
    return given;
  },
};

const PAIR = tupleOf(['MIN', 'MAX']);
const RANGE: typeof PAIR = {
  ...PAIR,
  check(given, name) {
    const [min, max] = PAIR.check(given, name);
    if (min < max) return [min, max];
    throw badOption(`\`${name}\`: MAX (${max}) must be greater than MIN (${min})`);
  },
};

export const PICTURE_OPTIONS = group('Pictures', {
  ramp: option('RAMP', RAMP, `${NAMES}, NAME-reversed, or colours with commas`),
  range: option('MIN,MAX', RANGE, 'the values at the ends of the ramp (default: all but 2 % at each end)'),
  hillshade: flag('shade the relief (default: for elevations)'),
  noHillshade: flag('do not shade it', { excludes: ['hillshade'] }),
  bare: flag('only the map, a pixel for each cell, with a world file'),
});

export type PictureOptions = Checked<typeof PICTURE_OPTIONS>;
