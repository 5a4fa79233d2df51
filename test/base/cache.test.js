import { expect, test } from 'vitest';
import { ArrayCache, Cache } from '../../src/base/cache.ts';

const keptOf = (cache, keys) => [...keys].filter((key) => cache.get(key) !== undefined).join('');

test('the least recently used values make room', () => {
  const cache = new Cache(30);
  for (const key of 'abc') cache.add(key, key, 10);
  cache.get('a');
  cache.add('d', 'd', 15);
  expect(keptOf(cache, 'abcd')).toBe('ad');
});

test('the latest value stays, however large, until the next', () => {
  const cache = new Cache(30);
  cache.add('a', 'a', 10);
  cache.add('b', 'b', 100);
  expect(keptOf(cache, 'ab')).toBe('b');
  for (const key of 'cde') cache.add(key, key, 10);
  expect(keptOf(cache, 'abcde')).toBe('cde');
});

test('a value that is added twice takes its room once', () => {
  const cache = new Cache(30);
  for (const key of 'abbbc') cache.add(key, key, 10);
  expect(keptOf(cache, 'abc')).toBe('abc');
});

test('an array moves into the one that it pushes out, if that is of its kind', () => {
  const cache = new ArrayCache(0);
  const first = cache.keep('a', Int16Array.of(1, 2));
  expect(cache.keep('b', Int16Array.of(3, -4))).toBe(first);
  expect([cache.get('a'), cache.get('b')]).toEqual([undefined, Int16Array.of(3, -4)]);
  for (const other of [Float32Array.of(0.5, 6), Float32Array.of(7)])
    expect(cache.keep('c', other.slice())).toEqual(other);
});
