// The view as text after the "#" of the page's address, so that it can be bookmarked and survives a reload.
import type { CameraPose } from './camera.ts';

const DEGREE = Math.PI / 180;

export interface Bookmark {
  readonly pose?: CameraPose;
  /** A dimension, or "rgb". */
  readonly colour?: string;
  readonly ramp?: string;
  readonly range?: readonly number[];
  readonly hidden: readonly number[];
}

export function toAddress({ pose, colour, ramp, range, hidden }: Bookmark): string {
  const short = (value: number, digits: number): number => Number(value.toPrecision(digits));
  const fields = {
    at: pose?.target.map((coordinate) => short(coordinate, 11)),
    from: pose && [pose.turn / DEGREE, pose.tilt / DEGREE, pose.distance].map((value) => short(value, 6)),
    flat: pose?.isFlat ? 1 : undefined,
    colour,
    ramp,
    range,
    hide: hidden.length > 0 ? hidden : undefined,
  };
  const given = Object.entries(fields).flatMap(([key, value]) => (value === undefined ? [] : [[key, String(value)]]));
  return `#${new URLSearchParams(given)}`.replaceAll('%2C', ',');
}

/** What is mistyped or cut off is left out. */
export function fromAddress(hash: string): Bookmark {
  const fields = new URLSearchParams(hash.slice(1));
  const numbers = (key: string, count?: number): number[] | undefined => {
    const values = fields.get(key)?.split(',').map(Number.parseFloat);
    return values?.every(Number.isFinite) && values.length === (count ?? values.length) ? values : undefined;
  };
  const [at, from, range] = [numbers('at', 3), numbers('from', 3), numbers('range', 2)];
  const pose: CameraPose | undefined =
    at && from && from[2] > 0
      ? {
          target: [at[0], at[1], at[2]],
          turn: from[0] * DEGREE,
          tilt: from[1] * DEGREE,
          distance: from[2],
          isFlat: fields.has('flat'),
        }
      : undefined;
  return {
    pose,
    colour: fields.get('colour') ?? undefined,
    ramp: fields.get('ramp') ?? undefined,
    range: range && range[0] < range[1] ? range : undefined,
    hidden: numbers('hide') ?? [],
  };
}
