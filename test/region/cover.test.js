import { expect, it } from 'vitest';
import { coverDown, coverUp } from '../../src/region/cover.ts';

it.each([
  [[0.5, 9.5, 1], '0,10', '0,10'],
  [[0, 10, 1], '0,11', '-1,10'],
  [[0.1, 0.3, 0.1], '0.1,0.4', '0,0.3'],
  [[-4, -4, 2], '-4,-2', '-6,-4'],
])('%j gains a cell where a point is on an open edge', (range, up, down) =>
  expect([coverUp(...range).join(), coverDown(...range).join()]).toEqual([up, down]),
);
