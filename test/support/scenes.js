// A made-up survey whose truth is known. It lies astride the origin, where four tiles of every size meet.
import { join } from 'node:path';
import { writePoints } from '../../src/index.ts';
import { columnsOf } from './clouds.js';
import { seededRandom } from './random.js';

export const terrainAt = (x, y) => 200 + 0.05 * x + 3 * Math.sin(y / 30);
const millimetres = (value) => Math.round(1000 * value) / 1000;

/** Points of class 1, in strips as a scanner takes them, each with its `truth`: the class that it should get. */
export function rawScene({ count = 12_000, half = 60, seed = 1 } = {}) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, (_, at) => {
    const [x, y] = [half * (2 * random() - 1), half * ((2 * (at + 300 * random())) / (count + 300) - 1)];
    const isRoof = Math.abs(x) < 9 && Math.abs(y) < 7;
    const isCrown = Math.hypot(x - 30, y - 30) < 12 && random() < 0.6;
    const stray = at % 3001 === 1500 && (at % 2 ? [-40, 7] : [150, 18]);
    const [height, truth] = stray || (isRoof ? [8, 1] : isCrown ? [12 + 6 * random(), 1] : [0, 2]);
    return {
      x: millimetres(x),
      y: millimetres(y),
      z: millimetres((isRoof ? terrainAt(0, 0) : terrainAt(x, y)) + height),
      intensity: Math.floor(1000 * random()),
      classification: 1,
      truth,
    };
  });
}

export const labelled = (points) => points.map((point) => ({ ...point, classification: point.truth }));

export const xyzOf = (points) => points.map(({ x, y, z }) => [x, y, z]);

/** Writes the points, in their order, as so many LAZ files of uneven lengths. */
export async function cutIntoFiles(points, count, folder) {
  const start = (file) => Math.round(points.length * (file / count) ** 1.5);
  const paths = Array.from({ length: count }, (_, file) => join(folder, `part${file}.laz`));
  for (const [file, path] of paths.entries()) {
    const own = points.slice(start(file), start(file + 1));
    await writePoints([{ count: own.length, columns: columnsOf(own) }], path, { scale: 0.001 });
  }
  return paths;
}
