import { badOption } from '../../base/errors.ts';
import type { Channels } from './legend.ts';

/** GRASS's names. */
const NAMED: Readonly<Record<string, string>> = {
  white: '255:255:255',
  black: '0:0:0',
  red: '255:0:0',
  green: '0:255:0',
  blue: '0:0:255',
  yellow: '255:255:0',
  magenta: '255:0:255',
  cyan: '0:255:255',
  aqua: '100:128:255',
  grey: '128:128:128',
  gray: '128:128:128',
  orange: '255:128:0',
  brown: '180:77:25',
  purple: '128:0:255',
  violet: '128:0:255',
  indigo: '0:128:255',
};

export const COLOUR_FORMS = `R:G:B, #rrggbb or one of ${Object.keys(NAMED).join(', ')}`;

export function findColour(text: string): Channels | undefined {
  const name = text.trim().toLowerCase();
  const spelt = Object.hasOwn(NAMED, name) ? NAMED[name] : name;
  const hex = spelt
    .match(/^#([\da-f]{2})([\da-f]{2})([\da-f]{2})$/)
    ?.slice(1)
    .map((pair) => `0x${pair}`);
  const channels = (hex ?? spelt.match(/^(\d+)[\s:,]+(\d+)[\s:,]+(\d+)$/)?.slice(1))?.map(Number);
  return channels?.every((channel) => channel <= 255) ? channels : undefined;
}

export function parseColour(text: string, option: string): Channels {
  const channels = findColour(text);
  if (channels) return channels;
  throw badOption(`${option} takes ${COLOUR_FORMS}, not "${text}"`);
}
