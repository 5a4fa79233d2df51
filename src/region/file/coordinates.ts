// Coordinates as GRASS spells them: decimals, or in latitude-longitude also degrees:minutes:seconds.
import { formatF, trimZeros } from '../../base/printf.ts';

/** What a number measures. In latitude-longitude a northing ends in N or S, an easting in E or W, a length in neither. */
export type Measure = 'northing' | 'easting' | 'length';

/** The letters of the positive and the negative hemisphere. */
const HEMISPHERES: Readonly<Record<Measure, readonly [string, string]>> = {
  northing: ['N', 'S'],
  easting: ['E', 'W'],
  length: ['', '-'],
};

const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const SEXAGESIMAL = /^(\d+)(?::(0|[0-5]\d(?:\.\d+)?)|:(0|[0-5]\d):(0|[0-5]\d(?:\.\d+)?))?([a-z]?)$/i;

/** NaN unless `text` is a finite decimal number and nothing else. */
export function parseDecimal(text: string): number {
  const value = DECIMAL.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : Number.NaN;
}

/** NaN if `text` is not a coordinate of that kind. */
export function parseCoordinate(text: string, measure: Measure, isLatLon: boolean): number {
  const match = isLatLon && !DECIMAL.test(text) && text.match(SEXAGESIMAL);
  if (!match) return parseDecimal(text);
  const [, degrees, lastMinutes, minutes = lastMinutes ?? '0', seconds = '0', letter] = match;
  const magnitude = Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600;
  const sign = [1, -1][HEMISPHERES[measure].indexOf(letter.toUpperCase())];
  return sign === undefined || magnitude === Infinity ? Number.NaN : sign * magnitude + 0;
}

/** Degrees, minutes and seconds, the seconds to 6 decimals: "34:59:59.925N", "7:30E", "0". */
export function formatDegrees(value: number, measure: Measure): string {
  const magnitude = Math.abs(value);
  let degrees = Math.trunc(magnitude);
  let minutes = Math.trunc((magnitude - degrees) * 60);
  let seconds = formatF(((magnitude - degrees) * 60 - minutes) * 60);
  if (Number(seconds) >= 60) [minutes, seconds] = [minutes + 1, formatF(0)];
  if (minutes >= 60) [degrees, minutes] = [degrees + 1, 0];
  const fields = [String(degrees), String(minutes).padStart(2, '0'), trimZeros(seconds.padStart(9, '0'))];
  while (fields.at(-1) === '00') fields.pop();
  const text = fields.join(':');
  return text === '0' ? text : text + HEMISPHERES[measure][value < 0 ? 1 : 0];
}

/** As region files and `g.region -p` have it. */
export function formatCoordinate(value: number, measure: Measure, isLatLon: boolean): string {
  return isLatLon ? formatDegrees(value, measure) : trimZeros(formatF(value, 8));
}
