// What the options ask of the neighbour stages, given what the input has.

import { badOption } from '../../base/errors.ts';
import { GROUND } from '../../points/classes.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { AXES, findDimension, standardName } from '../../points/dimensions.ts';
import { isLasSource } from '../../points/las/source.ts';
import type { PointSource } from '../../points/source.ts';
import { noGround } from '../../terrain/no-ground.ts';
import { DERIVED_DIMENSIONS, DISTANCE, dimensionsToDerive, HEIGHT, SOURCE } from './derived.ts';
import { isGroundGridded } from './heights.ts';
import type { ChainOptions } from './options.ts';

export interface Work {
  /** The dimensions to derive, of which some may be for the stages' own use. */
  readonly derived: readonly string[];
  readonly transferred: readonly string[];
  /** Whether z becomes the height above the triangulated ground. */
  readonly isAboveTriangles: boolean;
  readonly needsNeighbours: boolean;
  /** Of the first input, if that is LAS and the job classifies. */
  readonly pointFormat?: number;
}

export async function planWork(cloud: Cloud, options: ChainOptions, named: readonly string[]): Promise<Work> {
  const { add = [], classify, transfer, transferFields = ['classification'], aboveGround } = options;
  const mayDerive = named.some((name) => findDimension(name, DERIVED_DIMENSIONS));
  // To look costs a request, if the input is remote.
  const first = mayDerive || classify || aboveGround || transfer ? await firstSource(cloud) : undefined;
  const stored = first?.header.dimensions ?? [];
  const asked =
    transfer === undefined
      ? []
      : transferFields.map((name) => findDimension(name, stored) ?? standardName(name) ?? name);
  const transferred = asked.filter((name) => name !== DISTANCE);
  const derived = dimensionsToDerive(
    named,
    [...add, ...asked.filter((name) => name === DISTANCE)],
    [...stored, ...transferred],
  ).filter((name) => name !== DISTANCE || transfer !== undefined || add.includes(name));
  checkStageOptions(options, derived, transferred);
  const hasClasses = stored.includes('classification') || classify || transferred.includes('classification');
  if (first && !hasClasses && (aboveGround || derived.includes(HEIGHT)))
    throw noGround(cloud, options.groundClass ?? [GROUND]);
  const isAboveTriangles = aboveGround === true && !isGroundGridded(cloud, options);

  return {
    derived,
    transferred,
    isAboveTriangles,
    needsNeighbours: Boolean(
      classify || transfer || isAboveTriangles || thins(options) || derived.some((name) => name !== SOURCE),
    ),
    pointFormat: first && isLasSource(first) ? first.las.pointFormat : undefined,
  };
}

export function thins({ unique, thin, thin2d, minNeighbours }: ChainOptions): boolean {
  return Boolean(unique || thin || thin2d || minNeighbours);
}

/** Closed, for its header. */
export async function firstSource(cloud: Cloud): Promise<PointSource | undefined> {
  for (const { name, open } of cloud.members.filter(({ isOutside }) => !isOutside)) {
    const source = await open().catch((error) => cloud.forgive(error, name));
    await source?.close();
    if (source) return source;
  }
  return undefined;
}

/** An option that would do nothing is most likely a mistake. */
function checkStageOptions(options: ChainOptions, derived: readonly string[], transferred: readonly string[]): void {
  const { classify = [], noise } = options;
  const needs = (keys: readonly (keyof ChainOptions)[], isMet: boolean, what: string): void => {
    const key = keys.find((any) => options[any] !== undefined);
    if (key && !isMet) throw badOption(`\`${key}\` needs ${what}`);
  };
  needs(['noise'], classify.includes('noise'), "`classify: 'noise'`");
  needs(['noiseSigma'], noise === 'statistical', "`noise: 'statistical'`");
  needs(['noiseRadius'], noise === 'radius', "`noise: 'radius'`");
  needs(['largestBuilding', 'steepness'], classify.includes('ground'), "`classify: 'ground'`");
  needs(['groundClass'], options.aboveGround === true || derived.includes(HEIGHT), `\`aboveGround\` or ${HEIGHT}`);
  if (noise === 'radius' && options.noiseRadius === undefined) throw badOption("`noise: 'radius'` needs `noiseRadius`");
  if (derived.includes(DISTANCE) && options.transfer === undefined) throw badOption(`${DISTANCE} needs \`transfer\``);
  const axis = transferred.find((name) => AXES.includes(name));
  if (axis) throw badOption(`\`transferFields\` cannot take ${axis}, which says where a point is`);
}
