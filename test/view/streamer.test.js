// The page's choice of nodes, over an endless flat octree on a square of 1024.
import { expect, it } from 'vitest';
import { Camera, SIGHTS } from '../../src/view/browser/cloud/camera.ts';
import { Streamer } from '../../src/view/browser/cloud/streamer.ts';

const COUNT = 10_000;
const APPETITE = { budget: 1e6, gap: 2, requests: 4, value: 'z' };
const GROUND = { perX: 1, perY: 1, unit: 'm' };

function boxAt([, ...steps]) {
  let [x, y, side] = [0, 0, 1024];
  for (const step of steps) {
    side /= 2;
    [x, y] = [x + side * (step & 1), y + side * (step >> 1)];
  }
  return { min: [x, y, 0], max: [x + side, y + side, side] };
}

/** From above, with a square of `side` about x and y on 1000 pixels. */
const over = (x, y, side) => new Camera({ ...SIGHTS.top, target: [x, y, 0], distance: 1.2 * side }, GROUND, 1000, 1000);

function start(fails = () => false) {
  const [asked, held] = [[], new Set()];
  const entryAt = (path) => ({ box: boxAt(path), count: COUNT });
  const service = {
    facts: { roots: [entryAt([0])], bounds: null },
    async node(path, _, signal) {
      asked.push({ path, signal });
      if (fails(path)) throw new Error('cut short');
      const children = [0, 1, 2, 3].map((step) => entryAt([...path, step]));
      const packet = { count: COUNT, density: COUNT / boxAt(path).max[2] ** 2, children };
      held.add(packet);
      return packet;
    },
  };
  const streamer = new Streamer(service, { changed: () => undefined, released: (packet) => held.delete(packet) });
  async function settle(camera, appetite) {
    do {
      streamer.update(camera, { ...APPETITE, ...appetite });
      await new Promise(setImmediate);
    } while (streamer.missing > 0);
  }
  return { streamer, asked, held, settle };
}

it('fetches coarse nodes first, until points are as close on the screen as asked', async () => {
  const { asked, settle } = start();
  await settle(over(512, 512, 1024));
  // Three depths put 210,000 points on a million pixels, which is 2.2 apart; a fourth is needed.
  expect(asked.map(({ path }) => path.length)).toEqual(
    [1, 2, 3, 4].flatMap((depth) => Array(4 ** (depth - 1)).fill(depth)),
  );
});

it('fetches deeper on zooming in, and nothing outside the view', async () => {
  const { asked, settle } = start();
  await settle(over(300, 700, 10));
  const boxes = asked.map(({ path }) => boxAt(path));
  expect(boxes.filter(({ min, max }) => min[0] > 305 || max[0] < 295 || min[1] > 705 || max[1] < 695)).toEqual([]);
  expect(Math.min(...boxes.map(({ max }) => max[2]))).toBeLessThanOrEqual(2);
});

it('draws within the budget, and holds at most twice that', async () => {
  const { streamer, asked, held, settle } = start();
  for (let x = 50; x < 1000; x += 100) {
    await settle(over(x, x, 100), { budget: 20 * COUNT });
    expect(streamer.drawn).toHaveLength(20);
    expect(held.size).toBeLessThanOrEqual(40);
  }
  expect(asked.length).toBeGreaterThan(100);
});

it('keeps to the number of requests, and cancels those that the camera has left', async () => {
  const { streamer, asked, settle } = start();
  await settle(over(512, 512, 1e5));
  asked.length = 0;
  streamer.update(over(512, 512, 1024), { ...APPETITE, requests: 3 });
  expect(asked).toHaveLength(3);
  streamer.update(over(900, 900, 10), APPETITE);
  expect(asked.filter(({ signal }) => !signal.aborted).map(({ path }) => path)).toEqual([[0, 3]]);
});

it('draws the rest when a node fails, and says why', async () => {
  const { streamer, settle } = start((path) => path.join() === '0,2');
  await settle(over(512, 512, 1024));
  expect([streamer.failure, streamer.drawn.length]).toEqual(['cut short', 1 + 3 * 21]);
});
