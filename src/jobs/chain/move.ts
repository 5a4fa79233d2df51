// Moving a cloud: its points as they are read, and its bounds at once, so that tiles are still passed over rightly.

import { badOption } from '../../base/errors.ts';
import { number } from '../../base/options/text.ts';
import type { Run } from '../../base/run.ts';
import { readTextFile } from '../../base/text-file.ts';
import { readColumnsOf } from '../../points/batch-task.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { AXES } from '../../points/dimensions.ts';
import { scanCloud } from '../../points/scan.ts';
import { heightScaling, type Matrix, movedBox, rotation, translation } from '../../region/matrix.ts';
import { readTurn } from './move-types.ts';
import type { ChainOptions } from './options.ts';

export async function movedCloud(cloud: Cloud, options: ChainOptions, run: Run): Promise<Cloud> {
  const { zscale = 1, translate, rotate = [], transform } = options;
  const scaled = zscale === 1 ? cloud : moved(cloud, heightScaling(zscale));
  const offset =
    typeof translate === 'string' ? (await originOf(scaled, translate, run)).map((value) => -value) : translate;
  const matrices = [
    ...(offset ? [translation(offset)] : []),
    ...rotate.map((turn) => rotation(...readTurn(turn))),
    ...(transform === undefined ? [] : [readMatrix(transform)]),
  ];
  const result = matrices.reduce(moved, scaled);
  // At the origin, the points are no longer where their CRS says.
  return typeof translate === 'string' ? { ...result, crs: null } : result;
}

function moved(cloud: Cloud, matrix: Matrix): Cloud {
  return {
    ...cloud,
    moves: [...(cloud.moves ?? []), matrix],
    bounds: cloud.bounds && movedBox(cloud.bounds, matrix),
    members: cloud.members.map((member) => ({ ...member, bounds: member.bounds && movedBox(member.bounds, matrix) })),
  };
}

function readMatrix(given: NonNullable<ChainOptions['transform']>): Matrix {
  const isPath = typeof given === 'string' && /[^-+\d\s,;.e[\]]/i.test(given);
  const text = isPath ? readTextFile(given) : `${given}`;
  const name = isPath ? given : '`transform`';
  const words = text
    .replace(/(#|\/\/).*/g, '')
    .split(/[\s,;[\]"]+/)
    .filter((word) => word !== '');
  const values = words.map((word) => number(word, name));
  if (values.length !== 16 || !values.every(Number.isFinite))
    throw badOption(`${name}: a 4 x 4 matrix has 16 numbers, not ${values.length}`);
  if (values.slice(12).some((value, at) => Math.abs(value - +(at === 3)) > 1e-9)) {
    throw badOption(
      `${name}: the last row must be 0 0 0 1; give the matrix row by row, with the shift in its last column`,
    );
  }
  return values.slice(0, 12);
}

/** Of all points, before any filter. They are summed in input order, so that any cut into files gives the same bits. */
async function originOf(cloud: Cloud, kind: 'min' | 'mean', run: Run): Promise<readonly number[]> {
  const selection = { needed: AXES };
  if (kind === 'min') {
    const { count, bounds } = await scanCloud(cloud, { selection }, run);
    return count > 0 ? bounds.min : [0, 0, 0];
  }
  const sums = [0, 0, 0];
  let [firsts, total] = [[0, 0, 0], 0];
  for await (const { count, columns } of readColumnsOf({ cloud, selection }, AXES, 'scanning', run)) {
    if (total === 0) firsts = columns.map(([first]) => first);
    for (const [axis, values] of columns.entries()) sums[axis] = addUp(values, firsts[axis], sums[axis]);
    total += count;
  }
  return sums.map((sum, axis) => firsts[axis] + sum / Math.max(total, 1));
}

function addUp(values: Float64Array, less: number, start: number): number {
  let sum = start;
  for (let i = 0; i < values.length; i++) sum += values[i] - less;
  return sum;
}
