// The tables that scripts/build-epsg.js makes from the EPSG dataset. Each is read when it is first needed.
import { readFileSync } from 'node:fs';
import { distUrl } from '../base/assets.ts';
import type { UseArea } from './routes/route.ts';

/** Angles are in degrees and lengths in metres. Other numbers are codes. */
interface Entries {
  projected: [name: string, geographic: number, conversion: number, unit: number, axes: string, area: UseArea];
  geographic: [name: string, datum: number, unit: number, dimensions: number, area: UseArea];
  /** `home` is the usual geographic CRS on it, and `solid` the one with ellipsoidal heights. */
  datum: [name: string, ellipsoid: number, meridian: number, home: number, solid: number | null];
  ellipsoid: [name: string, radius: number, inverseFlattening: number];
  meridian: [name: string, longitude: number];
  conversion: [method: number, ...parameters: [code: number, value: number][]];
  method: string;
  parameter: string;
  compound: [horizontal: number, vertical: number];
  vertical: [name: string, level: number, unit: number, direction: 'up' | 'down'];
  /** A vertical datum. */
  level: [name: string, systems: number[]];
  length: [name: string, size: number];
}

const LINE_FEED = 10;
const tables = new Map<string, Buffer>();

function table(name: string): Buffer {
  if (!tables.has(name)) tables.set(name, readFileSync(distUrl(`assets/epsg/${name}.txt`)));
  return tables.get(name) as Buffer;
}

/** The lines are "KEY JSON", in order, after a heading. */
function search<Value>(lines: Buffer, key: string): Value | undefined {
  for (let [low, high] = [lines.indexOf(LINE_FEED) + 1, lines.length]; low < high; ) {
    const start = lines.lastIndexOf(LINE_FEED, ((low + high) >> 1) - 1) + 1;
    const end = lines.indexOf(LINE_FEED, start);
    const line = lines.toString('utf8', start, end);
    if (line.startsWith(key)) return JSON.parse(line.slice(key.length));
    if (line < key) low = end + 1;
    else high = start;
  }
  return undefined;
}

export function registryEntry<Kind extends keyof Entries>(kind: Kind, code: unknown): Entries[Kind] | undefined {
  return typeof code === 'number' ? search(table('systems'), `${kind}:${code} `) : undefined;
}

/** For a code that another entry gave. */
export function linkedEntry<Kind extends keyof Entries>(kind: Kind, code: number): Entries[Kind] {
  return registryEntry(kind, code) as Entries[Kind];
}

/** Lower case, without spaces and punctuation, and without Esri's prefix. */
export function foldName(name: string): string {
  return name
    .replace(/^D_/, '')
    .toLowerCase()
    .replace(/[^a-z\d+]/g, '');
}

/** By EPSG's name, Esri's, or a former one. */
export function codeNamed(
  kind: 'datum' | 'geographic' | 'projected' | 'level' | 'vertical',
  name = '',
): number | undefined {
  const folded = foldName(name).replace(/ensemble$/, '');
  return folded && folded !== 'unknown' ? search(table('names'), `${kind}:${folded} `) : undefined;
}

/** All rows of a table of transformations. */
export function registryRows<Row>(name: 'shifts' | 'heights'): Row[] {
  return JSON.parse(`[${table(name).toString().trim().split('\n').slice(1).join()}]`);
}
