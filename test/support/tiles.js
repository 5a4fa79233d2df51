import { seededRandom } from './random.js';
import { surroundingsOf } from './surroundings.js';

/** Columns of the points `[x, y, z]` or `[x, y, z, returns]`. */
export function columnsOf(points) {
  const [x, y, z] = [0, 1, 2].map((axis) => Float64Array.from(points, (point) => point[axis]));
  return { count: points.length, x, y, z, returns: Uint8Array.from(points, (point) => point[3] ?? 3) };
}

/** `count` points strewn over a rect, at the heights that `zOf(x, y, random)` gives. */
export function strewn(seed, count, [west, south, east, north], zOf = (_x, _y, random) => 10 * random()) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, () => {
    const [x, y] = [west + (east - west) * random(), south + (north - south) * random()];
    return [x, y, zOf(x, y, random)];
  });
}

/** The squares of one side, anchored at the origin, that cover a rect. */
export function squaresOver({ west, south, east, north }, side) {
  const squares = [];
  for (let row = Math.floor(south / side); row * side < north; row++) {
    for (let col = Math.floor(west / side); col * side < east; col++) {
      squares.push({ west: col * side, south: row * side, east: (col + 1) * side, north: (row + 1) * side });
    }
  }
  return squares;
}

export function isIn({ west, south, east, north }, x, y) {
  return x >= west && x < east && y >= south && y < north;
}

/** Surroundings that scan in small pieces of reused arrays, and tally what they show in `shown` and `gathered`. */
export function watchedSurroundings(cloud, pieceSize = 97) {
  const naive = surroundingsOf(cloud);
  const piece = columnsOf(Array(pieceSize).fill([0, 0, 0]));
  const around = {
    bounds: naive.bounds,
    shown: 0,
    gathered: 0,
    gather(rect) {
      const points = naive.gather(rect);
      around.gathered += points.count;
      return points;
    },
    scan(rect, visit) {
      const points = naive.gather(rect);
      around.shown += points.count;
      for (let from = 0; from < points.count; from += pieceSize) {
        for (const name of ['x', 'y', 'z', 'returns']) piece[name].set(points[name].subarray(from, from + pieceSize));
        visit({ ...piece, count: Math.min(pieceSize, points.count - from) });
      }
    },
  };
  return around;
}

/** Puts together, in the cloud's order, what `answer(tile, around)` gives for the points of each occupied square. */
export function byTiles(cloud, side, answer, around = watchedSurroundings(cloud)) {
  const members = new Map();
  for (let i = 0; i < cloud.count; i++) {
    const key = `${Math.floor(cloud.x[i] / side)} ${Math.floor(cloud.y[i] / side)}`;
    if (!members.has(key)) members.set(key, []);
    members.get(key).push(i);
  }
  const all = Array(cloud.count);
  for (const [key, indices] of members) {
    const [col, row] = key.split(' ').map(Number);
    const tile = { west: col * side, south: row * side, east: (col + 1) * side, north: (row + 1) * side };
    const answers = answer(tile, around);
    for (const [at, i] of indices.entries()) all[i] = answers[at];
  }
  return all;
}

/** Puts together the cells that `surface(tile, xs, ys, out)` gives for each square, as `[x, y, value]` from the north-west. */
export function cellsByTiles(extent, resolution, side, surface) {
  const centres = (from, to) =>
    Array.from({ length: (to - from) / resolution }, (_, i) => from + (i + 0.5) * resolution);
  const [allXs, allYs] = [centres(extent.west, extent.east), centres(extent.south, extent.north).reverse()];
  const cells = [];
  for (const tile of squaresOver(extent, side)) {
    const xs = Float64Array.from(allXs.filter((x) => x >= tile.west && x < tile.east));
    const ys = Float64Array.from(allYs.filter((y) => y >= tile.south && y < tile.north));
    const out = new Float64Array(xs.length * ys.length);
    surface(tile, xs, ys, out);
    for (const [at, value] of out.entries()) cells.push([xs[at % xs.length], ys[Math.floor(at / xs.length)], value]);
  }
  return cells.sort((a, b) => b[1] - a[1] || a[0] - b[0]);
}
