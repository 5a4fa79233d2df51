// The headers of the three dialects of ASCII grid.
import { parseCoordinate, parseDecimal } from '../../region/file/coordinates.ts';
import type { Region } from '../../region/region.ts';
import { fileRegion } from '../file-region.ts';
import type { CellType } from '../raster.ts';
import type { WordReader } from './words.ts';

export interface AsciiHeader {
  readonly dialect: 'esri' | 'grass' | 'surfer';
  readonly region: Region;
  readonly nullValue?: string;
  readonly type?: CellType;
  readonly multiplier?: number;
}

const ESRI_KEYS = [
  'ncols',
  'nrows',
  'xllcorner',
  'yllcorner',
  'xllcenter',
  'yllcenter',
  'cellsize',
  'dx',
  'dy',
  'nodata_value',
];
const GRASS_KEYS = ['north', 'south', 'east', 'west', 'rows', 'cols', 'null', 'type', 'multiplier', 'proj', 'zone'];
const GRASS_TYPES = new Map<string, CellType>([
  ['int', 'int32'],
  ['float', 'float32'],
  ['double', 'float64'],
]);

/** The "key value" or "key: value" pairs at the start of a grid. */
class Entries {
  readonly #words: WordReader;
  readonly #values = new Map<string, { text: string; line: number }>();

  constructor(words: WordReader) {
    this.#words = words;
  }

  async read(keys: readonly string[]): Promise<this> {
    const words = this.#words;
    for (let word = await words.peek(); word !== undefined; word = await words.peek()) {
      const key = word.split(':')[0].toLowerCase();
      if (!keys.includes(key) && word.includes(':')) throw words.error(`"${key}" is not one of ${keys.join(', ')}`);
      if (!keys.includes(key)) break;
      if (this.#values.has(key)) throw words.error(`"${key}" is given twice`);
      await words.next();
      const { line } = words;
      let text = word.slice(key.length);
      while (/^:?$/.test(text) && (await words.peek()) && words.line === line) text += await words.next();
      if (/^:?$/.test(text)) throw words.error(`"${key}" has no value`, line);
      this.#values.set(key, { text: text.replace(/^:/, ''), line });
    }
    return this;
  }

  text(key: string): string | undefined {
    return this.#values.get(key)?.text;
  }

  value<T>(key: string, parse: (text: string) => T | undefined): T {
    const entry = this.#values.get(key);
    if (!entry) throw this.#words.error(`the header lacks "${key}"`);
    const value = parse(entry.text);
    if (value === undefined || Number.isNaN(value))
      throw this.#words.error(`"${entry.text}" is not a valid ${key}`, entry.line);
    return value;
  }

  number(key: string): number {
    return this.value(key, (text) => parseDecimal(text.replace(',', '.')));
  }
}

async function esriHeader(words: WordReader): Promise<AsciiHeader> {
  const entries = await new Entries(words).read(ESRI_KEYS);
  const [cols, rows] = [entries.number('ncols'), entries.number('nrows')];
  const [xresolution, yresolution] = ['dx', 'dy'].map((key) => entries.number(entries.text(key) ? key : 'cellsize'));
  const corner = (axis: string, size: number): number =>
    entries.text(`${axis}llcenter`) ? entries.number(`${axis}llcenter`) - size / 2 : entries.number(`${axis}llcorner`);
  const [west, south] = [corner('x', xresolution), corner('y', yresolution)];
  const [east, north] = [west + cols * xresolution, south + rows * yresolution];
  const region = fileRegion(words.name, { north, south, east, west, rows, cols, xresolution, yresolution });
  return { dialect: 'esri', region, nullValue: entries.text('nodata_value') };
}

async function grassHeader(words: WordReader): Promise<AsciiHeader> {
  const entries = await new Entries(words).read(GRASS_KEYS);
  const [north, south] = ['north', 'south'].map((key) =>
    entries.value(key, (text) => parseCoordinate(text, 'northing', true)),
  );
  const [east, west] = ['east', 'west'].map((key) =>
    entries.value(key, (text) => parseCoordinate(text, 'easting', true)),
  );
  // In degrees, an east edge beyond the antimeridian is written as a western longitude.
  const turn = east <= west && /[EW]$/i.test(entries.text('east') ?? '') ? 360 : 0;
  const [rows, cols] = [entries.number('rows'), entries.number('cols')];
  return {
    dialect: 'grass',
    region: fileRegion(words.name, { north, south, east: east + turn, west, rows, cols }),
    nullValue: entries.text('null') ?? '*',
    type: entries.text('type') ? entries.value('type', (text) => GRASS_TYPES.get(text.toLowerCase())) : undefined,
    multiplier: entries.text('multiplier') ? entries.number('multiplier') : undefined,
  };
}

/** Surfer gives the centres of the outer cells. */
async function surferHeader(words: WordReader): Promise<AsciiHeader> {
  await words.next();
  const numbers = new Float64Array(8);
  if ((await words.readNumbers(numbers)) < numbers.length) throw words.error('the Surfer header is cut short');
  const [cols, rows, left, right, low, high] = numbers;
  const [halfX, halfY] = [(right - left) / (cols - 1) / 2, (high - low) / (rows - 1) / 2];
  const edges = { north: high + halfY, south: low - halfY, east: right + halfX, west: left - halfX };
  return { dialect: 'surfer', region: fileRegion(words.name, { ...edges, rows, cols }) };
}

export async function readAsciiHeader(words: WordReader): Promise<AsciiHeader> {
  const first = (await words.peek()) ?? '';
  if (first === 'DSAA') return surferHeader(words);
  return ESRI_KEYS.includes(first.toLowerCase()) ? esriHeader(words) : grassHeader(words);
}
