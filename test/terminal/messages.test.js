import { expect, it } from 'vitest';
import { AS_FLAG, respell } from '../../src/terminal/spelling.ts';
import { describePoints, describeTransformation } from '../../src/terminal/summary.ts';

it.each([
  ['add `ignoreBroken`', 'add --ignore-broken'],
  ['give `thin2d: 0.5`', 'give --thin-2d 0.5'],
  ["add `crs: 'utm'`", 'add --crs utm'],
  ['try `groundClass: [2, 9]`', 'try --ground-class 2,9'],
  ["try `where: 'z > 1'`", "try --where 'z > 1'"],
  ['has no dimension "`fill`"', 'has no dimension "`fill`"'],
])('a command respells %s', (message, expected) => {
  expect(respell(message, AS_FLAG)).toBe(expected);
});

it('a summary accounts for every point', () => {
  expect(describePoints({ read: 1204, filtered: 4, binned: 1200 })).toBe(
    'points: 1,204 read = 4 filtered + 1,200 binned',
  );
});

it('a summary names a transformation, its accuracy and its grid', () => {
  expect(describeTransformation({ id: 'EPSG:1', name: 'A to B', accuracy: 0.9, grids: ['a.gsb'] })).toBe(
    'transformation: A to B (EPSG:1, stated accuracy 0.9 m, a.gsb)',
  );
});
