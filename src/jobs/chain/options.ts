// The options of the stages between reading and binning or writing, in the order in which those run.

import { type Checked, flag, group, option } from '../../base/options/table.ts';
import {
  manyOf,
  NUMBER,
  oneOf,
  POSITIVE,
  readLater,
  repeated,
  TEXT,
  tupleOf,
  wholeFrom,
} from '../../base/options/types.ts';
import { RUN_OPTIONS } from '../../base/run.ts';
import { KEEP_RULES } from '../../neighbours/thin/rules.ts';
import type { PointInputs } from '../../points/inputs/expand.ts';
import { CRS_OPTIONS, READ_OPTIONS } from '../../points/options.ts';
import { CLASSES, SELECT_OPTIONS } from '../../points/select/options.ts';
import { DERIVED_DIMENSIONS } from './derived.ts';
import { MATRIX, OFFSET, TURN } from './move-types.ts';

const DECIDES = { decides: true };

export const MOVE_OPTIONS = group(
  'Coordinates',
  {
    zscale: option('K', NUMBER, 'multiply z by this'),
    translate: option('X,Y,Z', OFFSET, 'add this to each point; min or mean brings the cloud to the origin'),
    rotate: option(
      'AXIS:DEGREES',
      repeated(TURN),
      'then turn about the origin, right-handed, as in z:30; may be repeated',
    ),
    transform: option('MATRIX', MATRIX, 'then apply a 4 x 4 matrix: 16 numbers row by row, or a file of them'),
  },
  DECIDES,
);

const OF_CLASSIFY = { needs: ['classify'] };

export const CLASSIFY_OPTIONS = group(
  'Classifying',
  {
    classify: option('STEPS', manyOf(oneOf(['reset', 'noise', 'ground'])), 'any of reset, noise and ground'),
    ifUnclassified: flag('classify only if the input has no ground points', OF_CLASSIFY),
    noise: option(
      'HOW',
      oneOf(['isolated', 'statistical', 'radius']),
      'isolated (default), statistical or radius',
      OF_CLASSIFY,
    ),
    neighbours: option('K', wholeFrom(1, 1000), 'the nearest points that count, for noise and normals (default 8)'),
    noiseSigma: option(
      'S',
      NUMBER,
      'for statistical noise: standard deviations above the mean (default 2)',
      OF_CLASSIFY,
    ),
    noiseRadius: option('R', POSITIVE, 'for radius noise: where the neighbours have to be', OF_CLASSIFY),
    largestBuilding: option('WIDTH', POSITIVE, 'for ground: the widest building (default 100 m)', OF_CLASSIFY),
    steepness: option(
      'LAND',
      oneOf(['flat', 'hilly', 'steep']),
      'for ground: flat, hilly (default) or steep',
      OF_CLASSIFY,
    ),
  },
  DECIDES,
);

export const HEIGHT_OPTIONS = group(
  'Heights',
  {
    aboveGround: flag('make z the height above the ground points', { excludes: ['baseRaster'] }),
    groundClass: option('A,B', CLASSES, 'the classes of the ground points (default 2,9)'),
    maxEdge: option('L', POSITIVE, 'leave out triangles with a longer edge (default 150 m)'),
    groundResolution: option('R', POSITIVE, 'model the ground on a grid of this cell size, not by triangles', {
      needs: ['aboveGround'],
    }),
    baseRaster: option('RASTER', TEXT, 'subtract this raster from z', { decides: 'by file name' }),
    baseInterpolation: option('HOW', oneOf(['nearest', 'bilinear']), 'nearest (default) or bilinear', {
      needs: ['baseRaster'],
    }),
  },
  DECIDES,
);

const OF_TRANSFER = { needs: ['transfer'] };

export const EDIT_OPTIONS = group(
  'Editing',
  {
    add: option('A,B', manyOf(oneOf(DERIVED_DIMENSIONS)), `derive dimensions: ${DERIVED_DIMENSIONS.join(', ')}`),
    transfer: option('CLOUD', readLater<PointInputs>(), 'copy values from the nearest point of this cloud', {
      decides: 'by file name',
    }),
    transferFields: option('A,B', manyOf(TEXT), 'the dimensions to copy (default: the class)', OF_TRANSFER),
    transferRadius: option('R', POSITIVE, 'a point with none this near keeps its own values', OF_TRANSFER),
    set: option('NAME=VALUE', repeated(TEXT), "change or add a dimension, as in 'z = z - 1.5'; may be repeated"),
    seed: option('N', wholeFrom(0), 'makes random values the same in every run'),
  },
  DECIDES,
);

export const THIN_OPTIONS = group(
  'Thinning',
  {
    unique: flag('keep the first of points with equal x, y and z'),
    thin: option('SIZE', POSITIVE, 'keep one point in each voxel', { excludes: ['thin2d'] }),
    thin2d: option('SIZE', POSITIVE, 'keep one point in each cell'),
    keep: option('WHICH', oneOf(KEEP_RULES), 'first (default), lowest, highest, nearest-centre, centroid or random', {
      needs: ['thin', 'thin2d'],
    }),
    minNeighbours: option('K', wholeFrom(1), 'drop points with fewer others in their own and the 26 adjacent voxels', {
      needs: ['isolationSize'],
    }),
    isolationSize: option('SIZE', POSITIVE, 'the size of those voxels', { needs: ['minNeighbours'] }),
  },
  DECIDES,
);

/** What every job over a cloud takes. */
export const CHAIN_OPTIONS = {
  ...SELECT_OPTIONS,
  ...CLASSIFY_OPTIONS,
  ...HEIGHT_OPTIONS,
  ...THIN_OPTIONS,
  ...EDIT_OPTIONS,
  ...CRS_OPTIONS,
  ...MOVE_OPTIONS,
  ...READ_OPTIONS,
  ...RUN_OPTIONS,
};

/** For the jobs that pass points on; to a grid, `bounds` is its extent. */
export const BOUNDS_OPTIONS = group(
  'Selection',
  {
    bounds: option('W,S,E,N', tupleOf(['W', 'S', 'E', 'N']), 'keep points in this extent, edges included'),
  },
  DECIDES,
);

export type ChainOptions = Checked<typeof CHAIN_OPTIONS>;
