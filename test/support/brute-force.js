import { strewn } from './tiles.js';

/** `[distance, point]` for the `count` nearest of `points`; of those equally near, the least in x, y, z and order. */
export function bruteNearest(points, [x, y, z], count, radius = Infinity) {
  const squares = Float64Array.from(points, (p) => (p[0] - x) ** 2 + (p[1] - y) ** 2 + (p[2] - z) ** 2);
  const limit = Math.min(squares.toSorted()[Math.min(count, points.length) - 1], radius ** 2);
  return points
    .flatMap((point, i) => (squares[i] <= limit ? [[squares[i], point]] : []))
    .sort(([a, p], [b, q]) => a - b || p[0] - q[0] || p[1] - q[1] || p[2] - q[2])
    .slice(0, count)
    .map(([square, point]) => [Math.sqrt(square), point]);
}

/** Small clouds, about 64 wide, that are hard on a search in tiles. */
export const AWKWARD_CLOUDS = {
  'even ground': strewn(1, 600, [-32, -32, 32, 32]),
  'a dense patch among lone points': [...strewn(2, 500, [15, 15, 17, 17]), ...strewn(3, 30, [0, 0, 64, 64])],
  'strays far off and high up': [...strewn(4, 400, [0, 0, 40, 40]), [9000, -7000, 0], [20, 20, 800], [-300, 5, -90]],
  'a lattice on the edges of tiles': Array.from({ length: 432 }, (_, i) => [
    4 * (i % 12),
    4 * (Math.floor(i / 12) % 12),
    4 * Math.floor(i / 144),
  ]),
  piles: strewn(5, 12, [0, 0, 40, 40]).flatMap((point, i) => Array(1 + 5 * i).fill(point)),
  'a mast': strewn(6, 200, [16, 16, 16, 16]),
  'three in a line': [0, 20, 40].map((at) => [at, at, at]),
  'far from the origin': strewn(7, 300, [2 ** 23 - 0.01, 0, 2 ** 23 + 0.01, 0.02], (_x, _y, random) => random() / 99),
};
