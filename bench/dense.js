// The dense tiles: four files of 25 copies of a small cloud that is as dense as today's surveys.
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { openPoints, writePoints } from '../dist/lib/index.js';
import { fromRoot } from './commands.js';

/** A copy lies in a square of this side, in metres. A tile has this many along each side. */
const [SIDE, COPIES] = [50, 5];
/** For those without the corpus: the sample, shrunk to that square. */
const MADE_UP = { set: ['x = 500000 + (x - 500000) / 4', 'y = 4000000 + (y - 4000000) / 4'], every: 2 };

const least = (values) => values.reduce((a, b) => Math.min(a, b));
const most = (values) => values.reduce((a, b) => Math.max(a, b));

/** `town` is the path of the corpus's, if that is there. */
export function denseWorkload(town, root) {
  const isReal = existsSync(town);
  const folder = join(root, isReal ? 'dense' : 'dense-made-up');
  return async () => {
    const batches = [];
    for await (const batch of await (isReal ? openPoints(town) : openPoints(fromRoot('data/scene.laz'), MADE_UP)))
      batches.push(batch);
    const ends = (name, end) => end(batches.map(({ columns }) => end(columns[name])));
    const [west, south] = [ends('x', least), ends('y', least)];
    const seconds = ends('gps_time', most) - ends('gps_time', least) + 1;
    // Every other copy is mirrored, so that the ground and the roofs continue where copies meet.
    const placed = (values, start, place) =>
      values.map((value) => start + place * SIDE + (place % 2 ? SIDE - (value - start) : value - start));
    function* copies(left, bottom) {
      for (let at = 0; at < COPIES ** 2; at++) {
        const [col, row] = [left + (at % COPIES), bottom + Math.floor(at / COPIES)];
        for (const { columns, ...batch } of batches) {
          const times = columns.gps_time.map((time) => time + (row * 2 * COPIES + col) * seconds);
          const moved = { x: placed(columns.x, west, col), y: placed(columns.y, south, row), gps_time: times };
          yield { ...batch, columns: { ...columns, ...moved } };
        }
      }
    }

    mkdirSync(folder, { recursive: true });
    for (let tile = 0; tile < 4; tile++) {
      const path = join(folder, `${tile}.laz`);
      if (!existsSync(path)) await writePoints(copies((tile % 2) * COPIES, (tile >> 1) * COPIES), path);
    }
    return { folder, points: 4 * COPIES ** 2 * batches.reduce((sum, { count }) => sum + count, 0) };
  };
}
