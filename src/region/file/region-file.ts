// GRASS's region files (WIND): lines of "key: value". The CRS rides in a comment, which GRASS skips.
import { PointbinError } from '../../base/errors.ts';
import { writeOutputs } from '../../base/output-file.ts';
import { formatF, formatG } from '../../base/printf.ts';
import { readTextFile } from '../../base/text-file.ts';
import { crsOfText } from '../../crs/parse.ts';
import { crsToText } from '../../crs/resolve.ts';
import { formatCoordinate, type Measure, parseCoordinate, parseDecimal } from './coordinates.ts';
import { adjustRegion, draftOf, type GrassRegion, isLatLon, PROJ, type RegionDraft } from './grass-region.ts';
import { projectionOf } from './projection.ts';

type Field = keyof RegionDraft | 'proj' | 'zone';
type Entry = { readonly text: string; readonly place: string };

/** In the order of the file: each field's key, and how its value is spelt. */
const FIELDS: Readonly<Record<Field, readonly [key: string, kind: Measure | 'whole' | 'height']>> = {
  proj: ['proj', 'whole'],
  zone: ['zone', 'whole'],
  n: ['north', 'northing'],
  s: ['south', 'northing'],
  e: ['east', 'easting'],
  w: ['west', 'easting'],
  cols: ['cols', 'whole'],
  rows: ['rows', 'whole'],
  ewres: ['e-w resol', 'length'],
  nsres: ['n-s resol', 'length'],
  t: ['top', 'height'],
  b: ['bottom', 'height'],
  cols3: ['cols3', 'whole'],
  rows3: ['rows3', 'whole'],
  depths: ['depths', 'whole'],
  ewres3: ['e-w resol3', 'length'],
  nsres3: ['n-s resol3', 'length'],
  tbres: ['t-b resol', 'height'],
};
const FIELD_NAMES = Object.keys(FIELDS) as Field[];

/** The names that `g.region -p` and `-g` print are keys too, so that their saved output is a region file. */
const FIELD_OF_KEY = new Map<string, Field>([
  ...FIELD_NAMES.flatMap((field): [string, Field][] => [
    [FIELDS[field][0], field],
    [field, field],
  ]),
  ['projection', 'proj'],
]);
const IGNORED_KEYS = new Set(['format', 'compressed', 'datum', 'ellipsoid', 'cells', 'cells3']);

function refuse(place: string, problem: string): never {
  throw new PointbinError('BAD_REGION', `${place}: ${problem}`);
}

function entriesOf(text: string, name: string): Map<Field | 'crs', Entry> {
  const entries = new Map<Field | 'crs', Entry>();
  for (const [index, untrimmed] of text.split('\n').entries()) {
    const [line, place] = [untrimmed.trim(), `${name}: line ${index + 1}`];
    const crs = line.match(/^#\s*crs\s*:(.*)/is)?.[1].trim();
    if (crs) entries.set('crs', { text: crs, place });
    if (line === '' || line.startsWith('#')) continue;
    const [, typed = line, value = ''] = line.match(/^([^:=]*)[:=](.*)/s) ?? [];
    const key = typed.trim().toLowerCase().replace(/\s+/g, ' ');
    if (IGNORED_KEYS.has(key)) continue;
    const field = FIELD_OF_KEY.get(key);
    if (!field) refuse(place, `"${line.slice(0, 40)}" is not a line of a region file, such as "north: 100"`);
    if (entries.has(field)) refuse(place, `${key} is given a second time; remove one`);
    entries.set(field, { text: value.trim(), place });
  }
  return entries;
}

function numberOf(field: Field, { text, place }: Entry, latLon: boolean): number {
  const [key, kind] = FIELDS[field];
  const isPlain = kind === 'whole' || kind === 'height';
  // `g.region -p` puts the projection's name after its code.
  const bare = field === 'proj' ? text.split(' (')[0] : text;
  const value = isPlain ? parseDecimal(bare) : parseCoordinate(bare, kind, latLon);
  if (kind === 'whole' ? Number.isSafeInteger(value) : !Number.isNaN(value)) return value;
  const degrees = isPlain ? '' : ', or with "proj: 3" degrees:minutes:seconds';
  const wanted = kind === 'whole' ? 'a whole number' : `a number such as 10.5${degrees}`;
  return refuse(place, `${key} takes ${wanted}, not "${text.slice(0, 40)}"`);
}

function completeDraft(given: Partial<Record<Field, number>>, name: string): RegionDraft {
  const need = (field: Field): number =>
    given[field] ?? refuse(name, `has no "${FIELDS[field][0]}:" line; g-region writes a whole region file`);
  const [n, s, e, w] = [need('n'), need('s'), need('e'), need('w')];
  const nsres = given.rows === undefined ? need('nsres') : Number.NaN;
  const ewres = given.cols === undefined ? need('ewres') : Number.NaN;
  const { t = 1, b = 0, tbres = t - b, nsres3 = nsres, ewres3 = ewres, rows, cols, depths } = given;
  const rows3 = given.rows3 ?? (given.nsres3 === undefined ? rows : undefined);
  const cols3 = given.cols3 ?? (given.ewres3 === undefined ? cols : undefined);
  return { n, s, e, w, t, b, nsres, ewres, nsres3, ewres3, tbres, rows, cols, rows3, cols3, depths };
}

function atPlace<T>(place: string, job: () => T): T {
  try {
    return job();
  } catch (error) {
    if (!(error instanceof PointbinError)) throw error;
    throw new PointbinError(error.code, `${place}: ${error.message}`, { cause: error });
  }
}

/** `name` says where the text is from, for messages. */
export function parseRegionFile(text: string, name: string): GrassRegion {
  const entries = entriesOf(text, name);
  const given: Partial<Record<Field, number>> = {};
  for (const field of FIELD_NAMES) {
    const entry = entries.get(field);
    if (entry) given[field] = numberOf(field, entry, given.proj === PROJ.latLon);
  }
  const draft = completeDraft(given, name);
  const line = entries.get('crs');
  const crs = line ? atPlace(line.place, () => crsOfText(line.text)) : null;
  const { proj, zone } = { ...projectionOf(crs), ...given };
  return atPlace(name, () => adjustRegion(draft, { proj, zone, crs }));
}

export function readRegionFile(path: string): GrassRegion {
  return parseRegionFile(readTextFile(path), path);
}

function formatFields(region: GrassRegion): string {
  const { proj, zone, region2d, region3d } = region;
  const counts = { rows: region2d.rows, cols: region2d.cols, rows3: region3d.rows, cols3: region3d.cols };
  const values = { proj, zone, ...draftOf(region), ...counts, depths: region3d.levels };
  const spell = (field: Field): string => {
    const kind = FIELDS[field][1];
    if (kind === 'whole') return String(values[field]);
    if (kind === 'height') return field === 'tbres' ? formatG(values[field], 15) : formatF(values[field], 15);
    return formatCoordinate(values[field], kind, isLatLon(region));
  };
  return FIELD_NAMES.map((field) => `${`${FIELDS[field][0]}:`.padEnd(12)}${spell(field)}\n`).join('');
}

/** Writes a region, replacing the file. As in GRASS, edges are rounded to 8 decimals or a millionth of a second. */
export async function writeRegionFile(path: string, region: GrassRegion): Promise<void> {
  const fields = formatFields(region);
  parseRegionFile(fields, `${path}: the region would not survive rounding`);
  const crs = region.crs ? `# crs: ${crsToText(region.crs)}\n` : '';
  await writeOutputs({ overwrite: true }, (create) => create(path).write(fields + crs));
}
