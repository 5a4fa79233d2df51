import { HTTP_OPTIONS } from '../base/bytes/options.ts';
import { flag, group, option } from '../base/options/table.ts';
import { list, number, type ParseValue } from '../base/options/text.ts';
import { oneOf, readLater, TEXT, wholeFrom } from '../base/options/types.ts';
import type { Crs } from '../crs/crs.ts';

/** The name of each column in order, or the 1-based column of each dimension. */
type Columns = readonly string[] | Readonly<Record<string, number>>;

/** "y,x,z" names the columns in order; "x=2,y=1,z=3" numbers them. */
const parseColumns: ParseValue = (text, name) => {
  const items = list(text.replace(/[{}"]/g, ''), name).map((item) => item.split(/[=:]/));
  if (items.some((item) => item.length !== 2)) return list(text, name);
  return Object.fromEntries(items.map(([dimension, column]) => [dimension.trim(), number(column, name)]));
};

const DECIDES = { decides: true };

export const TEXT_FORM_OPTIONS = {
  separator: option('CHAR', TEXT, 'text: a character, or comma, semicolon, tab, pipe or space', DECIDES),
  columns: option(
    'NAMES',
    readLater<Columns>(parseColumns),
    'text: the columns in order (y,x,z) or by number (x=2,y=1,z=5)',
    DECIDES,
  ),
  skip: option('N', wholeFrom(0), 'text: lines to drop at the start', DECIDES),
  decimal: option('MARK', oneOf(['.', ',']), 'text: the decimal mark, "." or ","', DECIDES),
};

export const READ_OPTIONS = group('Reading', {
  ...TEXT_FORM_OPTIONS,
  lod: option('R', readLater<number>(number), 'COPC, EPT: stop at the depth whose point spacing reaches R', DECIDES),
  ...HTTP_OPTIONS,
  ignoreBroken: flag('use what can be read of broken lines and files, with a warning'),
});

const CRS = readLater<string | Crs>();

export const INPUT_CRS_OPTIONS = group('Coordinates', {
  inputCrs: option(
    'CRS',
    CRS,
    'what the input is in, whatever it says: an EPSG code, WKT, a PROJ string or a file',
    DECIDES,
  ),
});

export const CRS_OPTIONS = group('Coordinates', {
  ...INPUT_CRS_OPTIONS,
  crs: option('CRS', CRS, 'reproject the points to this CRS', DECIDES),
});
