import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { mapInOrder } from '../../src/base/threads/ordered.ts';

it('results and the first failure keep the order of the items', async () => {
  const work = async (wait) => ((await sleep(wait, wait)) < 10 ? Promise.reject(new Error(`${wait}`)) : wait);
  const seen = [];
  const all = async () => {
    for await (const result of mapInOrder([30, 20, 9, 1], work, () => 4)) seen.push(result);
  };
  await expect(all()).rejects.toThrow('9');
  expect(seen).toEqual([30, 20]);
});

it('a busy taker of ready results does not keep signals out', async () => {
  let isHeard = false;
  setImmediate(() => (isHeard = true));
  for await (const _ of mapInOrder(
    Array(100),
    async () => 0,
    () => 2,
  )) {
    if (isHeard) break;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  }
  expect(isHeard).toBe(true);
});
