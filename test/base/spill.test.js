import { readdirSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { Buckets } from '../../src/base/spill/buckets.ts';
import { sharedEntries } from '../../src/base/spill/entries.ts';
import { LogReader, LogStore, newLog } from '../../src/base/spill/logs.ts';
import { SpillReader, SpillStore, spill } from '../../src/base/spill/store.ts';
import { scratch, seededRandom } from '../support/helpers.js';

const closing = (resource) => {
  onTestFinished(() => resource.close());
  return resource;
};

it('a store gives back what it was given, from memory and from a file without a name', () => {
  const folder = scratch();
  const { handle } = closing(new SpillStore(1000, folder));
  const given = Array.from({ length: 60 }, (_, at) => Uint8Array.from({ length: 3 * at }, (_, byte) => at + byte));
  const places = given.map((bytes) => spill(handle, bytes));
  const reader = new SpillReader(handle);
  expect(places.map((place) => [...reader.bytes(place)])).toEqual(given.map((bytes) => [...bytes]));
  expect([places[9].position < 1000, places[59].position > 1000, readdirSync(folder)]).toEqual([true, true, []]);
});

it('buckets keep the order of their records', () => {
  const random = seededRandom(1);
  const buckets = closing(new Buckets(4, 1024, scratch()));
  const keys = Array.from({ length: 5000 }, () => Math.floor(7 * random() ** 2));
  const records = new Uint8Array(Uint32Array.from(keys.keys()).buffer);
  for (const [at, key] of keys.entries()) buckets.add(key, records, 4 * at);
  for (let key = 0; key < 8; key++) {
    const read = [...buckets.read(key)].flatMap((bytes) => [...new Uint32Array(bytes.buffer)]);
    expect(read).toEqual([...keys.keys()].filter((at) => keys[at] === key));
  }
});

it('logs that outgrow their arena keep their order', () => {
  const store = closing(new LogStore(1, 0, scratch()));
  const [logs, entries] = [[newLog(), newLog(), newLog()], sharedEntries(1, 90_000)];
  entries.channels[0].set([...entries.cells.keys()]);
  for (let run = 0; run < 300; run++) store.append(logs[run % 3], entries, 300 * run, 300 * (run + 1));
  const read = [];
  new LogReader(store.arena).stretchesOf(
    logs[1],
    store.spilled,
  )(({ channels }, start, end) => {
    read.push(...channels[0].subarray(start, end));
  });
  expect(logs[1].spilled.count).toBeGreaterThan(0);
  expect(read).toEqual([...entries.channels[0]].filter((value) => Math.floor(value / 300) % 3 === 1));
});

it('leaves a pinned log in its pages while another fills the arena many times', () => {
  const store = closing(new LogStore(1, 0, scratch()));
  const [pinned, other, entries] = [newLog(), newLog(), sharedEntries(1, 90_000)];
  entries.channels[0].set([...entries.cells.keys()]);
  store.append(pinned, entries, 0, 1000);
  // This is what another thread is sent.
  const sent = structuredClone(pinned);
  expect(store.pin([pinned])).toBe(true);
  store.append(other, entries, 1000, 90_000);
  const read = [];
  const eachStretch = new LogReader(store.arena).stretchesOf(sent, store.spilled);
  eachStretch(({ channels }, start, end) => read.push(...channels[0].subarray(start, end)));
  expect(read).toEqual([...Array(1000).keys()]);

  store.spill();
  store.append(other, entries, 0, Math.floor(0.6 * store.arena.cells.length));
  expect(store.pin([other])).toBe(false);
});
