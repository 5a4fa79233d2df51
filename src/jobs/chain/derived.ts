// The dimensions that a job works out when something names them.

import { SHAPE_DIMENSIONS } from '../../neighbours/shape/dimensions.ts';
import { findDimension } from '../../points/dimensions.ts';

export const HEIGHT = 'height_above_ground';
export const DISTANCE = 'distance';
/** The number of a point's input. To an input that has a point source id, this name means that unless it is added. */
export const SOURCE = 'source';

export const DERIVED_DIMENSIONS = [HEIGHT, ...SHAPE_DIMENSIONS, DISTANCE, SOURCE] as const;

/** Those that are added, and those that are named and not in the input. */
export function dimensionsToDerive(
  named: readonly string[],
  added: readonly string[],
  stored: readonly string[],
): string[] {
  const missing = named
    .filter((name) => !findDimension(name, stored))
    .map((name) => findDimension(name, DERIVED_DIMENSIONS));
  return [...new Set([...added, ...missing])].filter((name) => name !== undefined);
}
