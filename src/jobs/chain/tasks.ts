// The neighbour algorithms as tasks. src/worker.ts lists them by name.

import { isolatedPoints } from '../../neighbours/noise/isolated.ts';
import { sparsePoints } from '../../neighbours/noise/radius.ts';
import { meanNeighbourDistances } from '../../neighbours/noise/statistical.ts';
import { nearestTo } from '../../neighbours/search/nearest.ts';
import { type ShapeSettings, shapesOf } from '../../neighbours/shape/shapes.ts';
import type { PointSet } from '../../neighbours/surroundings.ts';
import { cellTask } from '../../neighbours/tiles/cell-task.ts';
import type { Piece } from '../../neighbours/tiles/held-surroundings.ts';
import { pointTask } from '../../neighbours/tiles/point-task.ts';
import { GROUND, LOW_NOISE } from '../../points/classes.ts';
import { findGround, type GroundSettings } from '../../terrain/ground/ground.ts';
import { groundUnder } from '../../terrain/tin/ground-under.ts';
import { type PitFreeSettings, pitFreeAtCentres } from '../../terrain/tin/pit-free.ts';
import type { TinSettings } from '../../terrain/tin/settings.ts';
import { tinAtCentres } from '../../terrain/tin/tin.ts';

type SettingsOf<Algorithm extends (...given: never[]) => unknown> = Parameters<Algorithm>[2];

/** Answers with the class of the points that are noise. */
function answerKinds(kinds: Uint8Array, classes: Float64Array): void {
  for (let i = 0; i < kinds.length; i++) if (kinds[i] > 0) classes[i] = kinds[i];
}

export const isolatedTask = pointTask<SettingsOf<typeof isolatedPoints>>('isolated', {
  atOnce:
    (_, around, settings) =>
    (points, [classes]) =>
      answerKinds(isolatedPoints(points, around, settings), classes),
});

export const sparseTask = pointTask<SettingsOf<typeof sparsePoints>>('sparse', {
  atOnce:
    (_, around, settings) =>
    (points, [classes]) =>
      answerKinds(sparsePoints(points, around, settings), classes),
});

/** Answers with the mean distance to the neighbours, negated for a point that is below them. */
export const spreadTask = pointTask<SettingsOf<typeof meanNeighbourDistances>>('spread', {
  atOnce:
    (_, around, settings) =>
    (points, [spreads]) => {
      const { means, kinds } = meanNeighbourDistances(points, around, settings);
      for (let i = 0; i < points.count; i++) spreads[i] = kinds[i] === LOW_NOISE ? -means[i] : means[i];
    },
});

/** Answers for the points that are ground. */
export const groundTask = pointTask<GroundSettings>('ground', {
  inPieces(tile, around, settings) {
    const label = findGround(tile, around, settings);
    return (points, [classes]) => {
      const isGround = new Uint8Array(points.count);
      label(points, isGround);
      for (let i = 0; i < points.count; i++) if (isGround[i]) classes[i] = GROUND;
    };
  },
});

export const heightTask = pointTask<TinSettings>('height', {
  atOnce:
    (tile, around, settings) =>
    (points, [heights]) => {
      groundUnder(tile, around, settings)(points, heights);
      for (let i = 0; i < points.count; i++) heights[i] = points.z[i] - heights[i];
    },
});

export const shapeTask = pointTask<ShapeSettings>('shape', {
  atOnce: (_, around, settings) => (points, answers) => {
    for (const [at, column] of shapesOf(points, around, settings).entries()) answers[at].set(column);
  },
});

/** Answers with the distance to the nearest point of another cloud, and that point's number. */
export const nearestTask = pointTask<{ readonly radius?: number }>('nearest', {
  atOnce:
    (_, around, { radius }) =>
    (points, [distances, numbers]) => {
      const carried = (piece: PointSet): Float64Array[] => {
        const { first, positions, count } = piece as Piece;
        return [Float64Array.from(positions.subarray(0, count), (position) => first + position)];
      };
      const nearest = nearestTo(points, around, { radius, carried, width: 1 });
      distances.set(nearest.distances);
      numbers.set(nearest.values[0]);
    },
});

export const tinTask = cellTask<TinSettings>('tin', tinAtCentres);

export const pitFreeTask = cellTask<PitFreeSettings>('pitfree', pitFreeAtCentres);
