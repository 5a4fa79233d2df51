import { expect, test } from 'vitest';
import { Cache } from '../../src/raster/cache.ts';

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
