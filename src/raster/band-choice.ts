// FILE:BAND, which picks a band by its name or its number wherever a raster is named.
import { existsSync } from 'node:fs';
import { byteInputName } from '../base/bytes/open.ts';
import { badOption, type Warn } from '../base/errors.ts';
import { plural } from '../base/format.ts';
import type { Raster } from './raster.ts';
import { selectBands } from './views.ts';

const MOST_LISTED = 12;

export interface BandChoice {
  readonly location: string | URL;
  readonly band?: string;
}

/** A file that has a colon in its name is that file. In a URL the band follows the extension, before any query. */
export function splitBand(given: string | URL): BandChoice {
  if (/^[a-z][a-z\d+]+:\/\//i.test(String(given))) {
    const [, start, band, query] = String(given).match(/^([^?#]*\/[^?#]*\.(?:tiff?|asc)):([^/?#]+)(.*)$/is) ?? [];
    return start
      ? { location: start + query, band: new URLSearchParams(`b=${band}`).get('b') ?? band }
      : { location: given };
  }
  const path = given as string;
  if (existsSync(path)) return { location: path };
  // A band's name may hold colons too. The first two characters may be a drive.
  for (let at = path.lastIndexOf(':'); at > 0; at = path.lastIndexOf(':', at - 1)) {
    const location = path.slice(0, at);
    if ((at > 1 || path[2] !== '\\') && existsSync(location)) return { location, band: path.slice(at + 1) };
  }
  return { location: path };
}

/** Fit to print: a URL has no query string or password. */
export function rasterName(given: string | URL): string {
  return byteInputName(given);
}

function listed({ bands }: Raster): string {
  const names = bands.slice(0, MOST_LISTED).map(({ name }) => name);
  return `${names.join(', ')}${bands.length > MOST_LISTED ? ' and more' : ''}`;
}

/** The index of a band: by its name, in any case if that is clear; by its colour; or by its number from 1. */
export function bandIndex(raster: Raster, wanted: string, name: string): number {
  const lower = wanted.toLowerCase();
  const indexes = [...raster.bands.keys()];
  const [found, ...others] =
    [
      indexes.filter((at) => raster.bands[at].name === wanted),
      indexes.filter((at) => String(at + 1) === wanted),
      indexes.filter((at) => raster.bands[at].name.toLowerCase() === lower),
      indexes.filter((at) => raster.bands[at].channel === lower),
    ].find(({ length }) => length > 0) ?? [];
  if (found !== undefined && others.length === 0) return found;
  const problem = found === undefined ? `has no band "${wanted}"` : `has several bands called "${wanted}"`;
  throw badOption(`${name}: ${problem}; give a number from 1 to ${indexes.length}, or one of ${listed(raster)}`);
}

/** For a job that takes one band. Where there are several, it says which. */
export function firstBand(raster: Raster, name: string, warn: Warn): Raster {
  const bands = raster.bands.filter(({ channel }) => channel !== 'alpha');
  if (bands.length > 1) {
    const choice = `has ${plural(bands.length, 'band')} (${listed(raster)}), and the first is used`;
    warn(`${name}: ${choice}; name one as in "${name}:${bands[0].name}"`);
  }
  return selectBands(raster, [0]);
}
