import { describe, expect, test } from 'vitest';
import { SHAPE_DIMENSIONS } from '../../../src/neighbours/shape/dimensions.ts';
import { shapesOf } from '../../../src/neighbours/shape/shapes.ts';
import { AWKWARD_CLOUDS, bruteNearest } from '../../support/brute-force.js';
import { byTiles, columnsOf, strewn } from '../../support/tiles.js';

function shapesIn(points, side, neighbours = 8, dimensions = SHAPE_DIMENSIONS) {
  return byTiles(columnsOf(points), side, (tile, around) => {
    const columns = shapesOf(around.gather(tile), around, { neighbours, dimensions });
    return Array.from(columns[0], (_, i) => columns.map((column) => column[i]));
  });
}

const AXES = [0, 1, 2];
const sum = (values) => values.reduce((a, b) => a + b, 0);
const dot = (a, b) => sum(AXES.map((i) => a[i] * b[i]));

/** The covariance of some points, scaled so that its eigenvalues add up to 1. */
function scatterOf(points) {
  const moved = points.map((point) => AXES.map((i) => point[i] - points[0][i]));
  const mean = AXES.map((i) => sum(moved.map((point) => point[i])) / points.length);
  const matrix = AXES.map((i) => AXES.map((j) => sum(moved.map((p) => (p[i] - mean[i]) * (p[j] - mean[j])))));
  return matrix.map((row) => row.map((value) => value / sum(AXES.map((i) => matrix[i][i]))));
}

/** How far a shape is from meeting the equations that define it. */
function misfit([x, y, z, least, linearity, planarity], matrix) {
  const normal = [x, y, z];
  const largest = (1 - least) / (2 - linearity);
  const middle = 1 - least - largest;
  const [[xx, xy, xz], [, yy, yz], [, , zz]] = matrix;
  const errors = [
    dot(normal, normal) - 1,
    ...AXES.map((i) => dot(matrix[i], normal) - least * normal[i]),
    largest ** 2 + middle ** 2 + least ** 2 - sum(matrix.map((row) => dot(row, row))),
    largest * middle * least - (xx * yy * zz + 2 * xy * xz * yz - xx * yz ** 2 - yy * xz ** 2 - zz * xy ** 2),
    planarity - (middle - least) / largest,
    Math.min(z, linearity, planarity, least, 0),
  ];
  return Math.max(...errors.map(Math.abs));
}

describe.each(Object.entries(AWKWARD_CLOUDS))('%s', (_, points) => {
  test.each([2, 8, 30])('has the shapes of each point with its %d nearest others', (neighbours) => {
    const shapes = shapesIn(points, 8, neighbours);
    const wrong = points.filter((point, i) => {
      const matrix = scatterOf(bruteNearest(points, point, neighbours + 1).map(([, other]) => other));
      return Number.isNaN(matrix[0][0]) ? !shapes[i].every(Number.isNaN) : !(misfit(shapes[i], matrix) < 1e-9);
    });
    expect(wrong).toEqual([]);
  });

  test('has the same bits in any tiles and any order', () => {
    expect(shapesIn(points.toReversed(), 2 ** 24).reverse()).toEqual(shapesIn(points, 8));
  });
});

const row = (step) => Array.from({ length: 20 }, (_, i) => step.map((value) => value * i));

test.each([
  ['level ground', strewn(1, 50, [0, 0, 9, 9], () => 7), [0, 0, 1]],
  ['a roof', strewn(2, 50, [0, 0, 9, 9], (_, y) => 0.75 * y), [0, -0.6, 0.8]],
  ['a wall', strewn(3, 50, [4, 0, 4, 9]), [1, 0, 0]],
  ['a wire', row([0.4, 0, 0.3]), [-0.6, 0, 0.8]],
  ['a pole', row([0, 0, 1]), [1, 0, 0]],
])('the normal of %s', (_, points, normal) => {
  const expected = [0, ...normal].map((value) => expect.closeTo(value, 9));
  const shapes = shapesIn(points, 4, 8, ['curvature', 'normal_x', 'normal_y', 'normal_z']);
  expect(shapes).toEqual(points.map(() => expected));
});
