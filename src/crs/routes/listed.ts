// The transformations of the registry.
import { NO_SHIFT, WGS84_CODE } from '../datums.ts';
import { registryRows } from '../tables.ts';
import type { Route } from './route.ts';

export interface Listed extends Route {
  /** The codes of two geographic CRSs, or of two vertical datums; or for a geoid, of one of each. */
  readonly from: number;
  readonly to: number;
  readonly isGeoid?: boolean;
  /** The ids of those that supersede it. */
  readonly successors?: readonly string[];
}

const loaded: { shifts?: Listed[]; heights?: Listed[] } = {};

export function listedRoutes(table: 'shifts' | 'heights'): readonly Listed[] {
  loaded[table] ??= registryRows<Listed>(table);
  return loaded[table];
}

/** What a file on this datum may quote as its `towgs84`. */
export function listedShiftsToWgs84(code: number): (readonly number[])[] {
  return listedRoutes('shifts')
    .filter(({ from, to, steps }) => from === code && to === WGS84_CODE && steps.length <= 1)
    .flatMap(({ steps: [step] }) => (step ? (step.kind === 'helmert' ? [step.shift] : []) : [NO_SHIFT]));
}
