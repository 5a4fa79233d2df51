// Latitudes and longitudes as people write them: 54.32N, W 70.66, 54°19'19.4"N.

export interface Angle {
  readonly degrees: number;
  /** The axis that its hemisphere belongs to. */
  readonly axis?: 'x' | 'y';
}

const PART = String.raw`(\d+(?:[.,]\d+)?)`;
const ANGLE = new RegExp(
  String.raw`^([NSEW+\u2212-]?) ?${PART} ?(?:[°º] ?(?:${PART} ?['′’] ?(?:${PART} ?(?:""?|''|″|”)? ?)?)?)?([NSEW]?)$`,
  'i',
);
/** The blanks inside an angle, which must not part it where blanks part the fields. */
export const INNER_BLANKS = /(?<=\d[°º'′’]) (?=[\d.,]+['′’"″”])|(?<=\d[°º'′’"″”]) (?=[NSEW]\b)/g;

export function hemisphereAxis(letter: string): Angle['axis'] {
  if (/^[NS]$/i.test(letter)) return 'y';
  return /^[EW]$/i.test(letter) ? 'x' : undefined;
}

export function parseAngle(field: string): Angle | undefined {
  const [, before, ...rest] = ANGLE.exec(field) ?? [];
  if (before === undefined || (before && rest[3])) return undefined;
  const [degrees, minutes, seconds] = rest.slice(0, 3).map((part = '0') => Number(part.replace(',', '.')));
  if (minutes >= 60 || seconds > 60) return undefined;
  const sign = before || rest[3];
  const size = degrees + (minutes + seconds / 60) / 60;
  return { degrees: /[SW\u2212-]/i.test(sign) ? -size : size, axis: hemisphereAxis(sign) };
}

/** Whether a field can only be an angle. "32N" may as well be a UTM zone. */
export function isAngle(field: string): boolean {
  return /[°º]|^[NSEW] ?\d+[.,]|[.,]\d+ ?[NSEW]$/i.test(field) && parseAngle(field) !== undefined;
}

type Rows = readonly (readonly string[])[];

/** The axis of the hemispheres that fill the column after a column of degrees, as in "54.32,N". */
function axisOfNextColumn(rows: Rows, field: number): Angle['axis'] {
  const filled = rows.filter((row) => row[field]);
  const axis = hemisphereAxis(filled[0]?.[field + 1] ?? '');
  const fits = (row: readonly string[]): boolean =>
    hemisphereAxis(row[field + 1] ?? '') === axis && /^\d{1,5}([.,]|$)/.test(row[field]);
  return filled.every(fits) ? axis : undefined;
}

/** Whether x and y are each followed by a column of hemispheres. One alone may be a flag, such as N for "no". */
export function hasHemisphereColumns(rows: Rows, x: number, y: number): boolean {
  return axisOfNextColumn(rows, x) === 'x' && axisOfNextColumn(rows, y) === 'y';
}

/** The axis that the hemispheres in a column, or in the next, show it to be. */
export function axisByHemisphere(rows: Rows, field: number): Angle['axis'] {
  const first = rows.find((row) => isAngle(row[field] ?? ''));
  if (first) return parseAngle(first[field])?.axis;
  const isPaired = [field - 2, field + 2].some(
    (other) => hasHemisphereColumns(rows, field, other) || hasHemisphereColumns(rows, other, field),
  );
  return isPaired ? axisOfNextColumn(rows, field) : undefined;
}
