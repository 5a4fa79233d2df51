// Features are what vector files hold: polygons to select by, plots to measure, the footprints of tiles.
import { badOption, PointbinError } from '../../base/errors.ts';
import type { Crs } from '../../crs/crs.ts';

export type Attributes = Readonly<Record<string, unknown>>;

export interface Feature {
  readonly properties: Attributes;
  /** As in GeoJSON, whatever the file's format, or null. `shapeOf` checks it. */
  readonly geometry: unknown;
  /** The other members of a GeoJSON feature, such as the assets of a STAC item. */
  readonly members?: Attributes;
}

export interface Layer {
  /** The file's, fit to print. */
  readonly name: string;
  /** The layer's own, if it has one. */
  readonly title?: string;
  readonly features: readonly Feature[];
  /** Only what the file says. */
  readonly crs: Crs | null;
  /** Without a CRS, it should be in WGS 84 degrees. GeoJSON should, but holds projected coordinates as often. */
  readonly presumesDegrees?: boolean;
}

/** The names of the attributes, in the order in which they first appear. */
export function attributeNames({ features }: Pick<Layer, 'features'>): string[] {
  const names = new Set<string>();
  for (const { properties } of features) for (const name of Object.keys(properties)) names.add(name);
  return [...names];
}

/** The one of a file's layers that is `wanted`, or else its only one. */
export function chooseLayer(titles: readonly string[], wanted: string | undefined, name: string): string {
  if (titles.length === 0) throw new PointbinError('BAD_DATA', `${name}: has no layer of features`);
  if (wanted === undefined && titles.length === 1) return titles[0];
  const found = titles.find((title) => title === wanted);
  if (found !== undefined) return found;
  const problem = wanted === undefined ? 'has several layers' : `has no layer "${wanted}"`;
  throw badOption(`${name}: ${problem}; name one as in "${name}:${titles[0]}"; it has ${titles.join(', ')}`);
}

/** Runs a reader of binary data, so that whatever damage makes it throw is our error. */
export async function asFormat<T>(format: string, name: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (cause) {
    if (cause instanceof PointbinError) throw cause;
    const reason = cause instanceof RangeError ? 'its data ends early' : String((cause as Error)?.message ?? cause);
    const problem = `the ${format} is damaged (${reason.replace(/\s+/g, ' ').slice(0, 100)})`;
    throw new PointbinError('BAD_DATA', `${name}: ${problem}; fetch or export it again`, { cause });
  }
}
