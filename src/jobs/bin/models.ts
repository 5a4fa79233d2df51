// Terrain, surface and canopy models: `binPoints` with some options chosen.

import type { PointInputs } from '../../points/inputs/expand.ts';
import { bin, type GridOf, type InMemory, type Methods, type WithOutput } from './bin-points.ts';
import type { BinOptions, BinSummary } from './options.ts';

export type Model = 'dtm' | 'dsm' | 'chm';

const CLEANED = { classify: 'noise,ground', ifUnclassified: true, dropNoise: true };

export const MODELS: Readonly<Record<Model, BinOptions>> = {
  dtm: { ...CLEANED, classFilter: [2, 9], method: 'tin' },
  dsm: { ...CLEANED, classify: 'noise', method: 'max', fill: 3 },
  chm: { ...CLEANED, aboveGround: true, method: 'pitfree' },
};

/** The options of a model, with those that were given in their place. */
export function modelOptions<Options extends BinOptions>(model: Model, options: Options): Options {
  const given = Object.fromEntries(
    Object.entries(options ?? {}).filter(([, value]) => (value ?? undefined) !== undefined),
  ) as Options;
  const chosen = { ...MODELS[model] };
  if (model === 'dtm' && given.groundClass !== undefined)
    [given.classFilter, given.groundClass] = [given.groundClass, undefined];
  const isGroundNamed =
    (given.baseRaster ?? given.groundClass ?? (model === 'dtm' ? given.classFilter : undefined)) !== undefined;
  if (isGroundNamed) chosen.classify = 'noise';
  if (given.baseRaster !== undefined) chosen.aboveGround = undefined;
  if (given.classify !== undefined) chosen.ifUnclassified = undefined;
  return { ...chosen, ...given };
}

/** Into the files of `output`, or else into memory. */
interface MakeModel<Method extends string> {
  (input: PointInputs, options: BinOptions & WithOutput): Promise<BinSummary>;
  <const Given extends Methods = Method>(
    input: PointInputs,
    options?: BinOptions & InMemory<Given>,
  ): Promise<GridOf<Given> & BinSummary>;
}

function maker<Method extends string>(model: Model): MakeModel<Method> {
  return ((input: PointInputs, options: BinOptions) =>
    bin(input, modelOptions(model, options), false)) as MakeModel<Method>;
}

/** The bare terrain. A cloud without ground points is classified first. */
export const makeDtm: MakeModel<'tin'> = maker('dtm');

/** The highest surface, without noise. */
export const makeDsm: MakeModel<'max'> = maker('dsm');

/** The canopy's height above the terrain. A cloud without ground points is classified first. */
export const makeChm: MakeModel<'pitfree'> = maker('chm');
