// A grid in degrees may lie astride the antimeridian.
import type { Run } from '../../base/run.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { facingBounds, inOnePiece } from '../../points/globe.ts';
import type { BinRequest } from './plan.ts';

/** The input, with the longitudes that the grid of a request needs. */
export async function facingGrid(input: Cloud, request: BinRequest, run: Run): Promise<Cloud> {
  const { cloud, given, surveyor, options } = request;
  if (cloud.moves) return input;
  const { edges } = given;
  if (edges) return facingBounds(input, [edges.west, edges.south, edges.east, edges.north]);
  // These have longitudes of their own, which the points must go on matching.
  if ((options.polygon ?? options.baseRaster) !== undefined) return input;
  return (await inOnePiece(input, (await surveyor.survey()).bounds, run)).cloud;
}
