// Options that several commands take, so that each is spelt and described once.

import { list, number, numbers, type ParseValue } from '../base/options/text.ts';
import type { OptionSpec } from './option-spec.ts';

export const POINT_INPUTS = 'point clouds: files, folders, quoted globs, URLs, @list.txt, a tile index, or - for stdin';

/** "y,x,z" names the columns in order; "x=2,y=1,z=3" numbers them. */
const columns: ParseValue = (text, option) => {
  const items = list(text.replace(/[{}"]/g, ''), option).map((item) => item.split(/[=:]/));
  if (items.some((item) => item.length !== 2)) return list(text, option);
  return Object.fromEntries(items.map(([name, column]) => [name.trim(), number(column, option)]));
};

export const READ_OPTIONS: readonly OptionSpec[] = [
  { flags: '--separator <CHAR>', description: 'text: a character, or comma, semicolon, tab, pipe or space' },
  {
    flags: '--columns <NAMES>',
    description: 'text: the columns in order (y,x,z) or by number (x=2,y=1,z=5)',
    parse: columns,
  },
  { flags: '--skip <N>', description: 'text: lines to drop at the start', parse: number },
  { flags: '--decimal <MARK>', description: 'text: the decimal mark, "." or ","' },
  { flags: '--lod <R>', description: 'COPC, EPT: stop at the depth whose point spacing reaches R', parse: number },
  { flags: '--header <HEADER>', description: 'an HTTP request header, "Name: value"; may be repeated', repeats: true },
  {
    flags: '--timeout <SECONDS>',
    description: 'HTTP: give a request up after this silence (default 15)',
    parse: number,
  },
  { flags: '--retries <N>', description: 'HTTP: repeat a failed request this often (default 5)', parse: number },
  { flags: '--ignore-broken', description: 'use what can be read of broken lines and files, with a warning' },
];

export const INPUT_CRS_OPTION: OptionSpec = {
  flags: '--input-crs <CRS>',
  description: 'what the input is in, whatever it says: an EPSG code, WKT, a PROJ string or a file',
};

export const CRS_OPTIONS: readonly OptionSpec[] = [
  INPUT_CRS_OPTION,
  { flags: '--crs <CRS>', description: 'reproject the points to this CRS' },
];

export const SELECT_OPTIONS: readonly OptionSpec[] = [
  { flags: '--class-filter <A,B>', description: 'keep these classes', parse: numbers() },
  {
    flags: '--return-filter <KIND>',
    description: 'keep first, mid or last returns; a single return is first and last',
    parse: list,
  },
  {
    flags: '--zrange <MIN,MAX>',
    description: 'keep z in this range, after --zscale and any base',
    parse: numbers('MIN', 'MAX'),
  },
  { flags: '--where <TEST>', description: "keep points that pass, such as 'class == 2 && !withheld'" },
  { flags: '--polygon <SHAPE>', description: 'keep points inside: WKT or GeoJSON, or a file of either' },
  { flags: '--every <N>', description: 'take every Nth point of the input', parse: number },
  { flags: '--count <N>', description: 'take only the first N points of the input, after --every', parse: number },
];

export const HEIGHT_OPTIONS: readonly OptionSpec[] = [
  { flags: '--zscale <K>', description: 'multiply z by this', parse: number },
  { flags: '--base-raster <RASTER>', description: 'subtract this raster from z' },
  { flags: '--base-interpolation <HOW>', description: 'nearest (default) or bilinear' },
  { flags: '--above-ground', description: 'subtract a ground model, built from the ground points, from z' },
  { flags: '--ground-class <A,B>', description: 'the classes of the ground points (default 2)', parse: numbers() },
  {
    flags: '--ground-resolution <R>',
    description: 'the cell size of the ground model (default: to suit the density)',
    parse: number,
  },
];

export const RUN_OPTIONS: readonly OptionSpec[] = [
  { flags: '--workers <N>', description: 'threads (default: one per core)', parse: number },
  {
    flags: '--memory <MB>',
    description: "memory budget (default: a quarter of the machine's, at most 2048)",
    parse: number,
  },
  { flags: '--tmp <DIR>', description: 'folder for temporary files (default: TMPDIR)' },
];

export const COG_OPTION: OptionSpec = {
  flags: '--cog',
  description: 'write a Cloud Optimized GeoTIFF, with overviews',
};
export const OVERWRITE_OPTION: OptionSpec = { flags: '--overwrite', description: 'replace an output that exists' };
export const JSON_OPTION: OptionSpec = { flags: '--json', description: 'print the summary on stdout as JSON' };
