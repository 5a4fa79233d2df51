import { describe, expect, it } from 'vitest';
import { grown } from '../../../src/neighbours/surroundings.ts';
import { findGround, groundTiling } from '../../../src/terrain/ground/ground.ts';
import { surroundingsOf } from '../../support/surroundings.js';
import { building, mistakes, rolling, survey, trees } from './scenes.js';

const METRES = { metre: 1, zMetre: 1 };
const level = () => 0;

function labelTile(tile, around, settings = METRES) {
  const points = around.gather(tile);
  const isGround = new Uint8Array(points.count).fill(9);
  findGround(tile, around, settings)(points, isGround);
  return isGround;
}

/** Scenes are centred on the origin, where four tiles meet. */
function classify(cloud, options = {}) {
  const settings = { ...METRES, ...options };
  const { size } = groundTiling(settings);
  const around = surroundingsOf(cloud);
  const tiles = new Map();
  return Uint8Array.from(cloud.x, (x, i) => {
    const [west, south] = [x, cloud.y[i]].map((value) => Math.floor(value / size) * size);
    const key = `${west} ${south}`;
    const tile = { west, south, east: west + size, north: south + size };
    if (!tiles.has(key)) tiles.set(key, labelTile(tile, around, settings).values());
    return tiles.get(key).next().value;
  });
}

function scored(scene, options) {
  const cloud = survey(scene);
  return mistakes(cloud, classify(cloud, options));
}

const hall = (more) => ({ size: 180, density: 1, roofs: [building({ width: 80, length: 120, height: 8, ...more })] });
const parapet = (fromEave, fromEnd) => (Math.min(fromEave, fromEnd) < 2 ? 1.2 : 0);

describe('one setting', () => {
  it.each(
    Object.entries({
      'a warehouse 80 m wide': hall({ degrees: 20 }),
      'a warehouse with a pitched roof': hall({ shape: (fromEave) => 0.5 * fromEave }),
      'a warehouse with a parapet': hall({ shape: parapet }),
      "a warehouse cut by the survey's rim": { ...hall({ y: 40 }), terrain: level },
      'a warehouse at 0.2 points a square metre': { ...hall(), size: 300, density: 0.2 },
      'the widest warehouse, reaching just into a tile': {
        ...hall({ width: 100, length: 190, x: 60, y: 94, shape: parapet }),
        size: 400,
        density: 0.5,
        terrain: level,
      },
      'a shed at 500 points a square metre': { size: 16, density: 500, roofs: [building({ width: 6, height: 3 })] },
      'dense forest': { size: 80, density: 8, crowns: trees(7, 5), through: 0.15 },
      'sparse forest': { size: 200, density: 0.2, crowns: trees(10, 5) },
      'trees on a slope of 39 degrees': { size: 80, density: 4, crowns: trees(10, 4), terrain: (x) => 0.8 * x },
      'a cliff': { size: 150, density: 2, terrain: (x, y) => rolling(x, y) + (x + 0.3 * y > 0 ? 20 : 0) },
      'a ridge': { size: 150, density: 1, terrain: (x) => -0.6 * Math.hypot(x, 4) },
    }),
  )('finds the ground of %s', (_, scene) => {
    const { missed, objects } = scored(scene);
    expect(missed).toBeLessThan(0.5);
    expect(objects).toBeLessThan(0.5);
  });

  it.each([
    ['rare', { size: 200, density: 0.3, noise: 0.01 }],
    ['shallow', { size: 100, density: 4, noise: 0.004, depths: [1.5, 4] }],
    ['in one cell of twelve', { size: 80, density: 8, noise: 0.01 }],
    ['in a dense scan', { size: 30, density: 150, noise: 0.001 }],
  ])('is not pulled down by low noise that is %s', (_, scene) => {
    const { missed, noise } = scored(scene);
    expect(missed).toBeLessThan(0.5);
    expect(noise).toBeLessThan(10);
  });
});

describe('options', () => {
  it('keeps a mesa that is much wider than the largest building', () => {
    const mesa = { size: 200, density: 1, terrain: (x, y) => (Math.hypot(x, y) < 60 ? 20 : 0) };
    expect(scored(mesa).missed).toBeGreaterThan(20);
    expect(scored(mesa, { largestBuilding: 20 }).missed).toBeLessThan(0.5);
  });

  it('finds a wider building in every tile when told of it', () => {
    const scene = { ...hall({ width: 200, length: 200, x: 99, y: 99 }), size: 460, density: 0.3, terrain: level };
    expect(scored(scene).objects).toBeGreaterThan(0);
    expect(scored(scene, { largestBuilding: 200 }).objects).toBe(0);
  });

  it('keeps sharper crests in steeper country', () => {
    const dunes = { size: 100, density: 2, terrain: (x) => 2.5 * Math.sin(x / 3) };
    const [flat, hilly, steep] = ['flat', 'hilly', 'steep'].map((steepness) => scored(dunes, { steepness }).missed);
    expect(flat).toBeGreaterThanOrEqual(hilly);
    expect(hilly).toBeGreaterThan(steep);
  });
});

describe('one answer', () => {
  const town = survey({ ...hall({ degrees: 30 }), size: 340, density: 0.5, crowns: trees(14, 5), noise: 0.002 });
  const tile = { west: 0, south: 0, east: 512, north: 512 };
  const around = surroundingsOf(town);

  it('looks no further than its reach', () => {
    const allowed = grown(tile, groundTiling(METRES).reach);
    const near = surroundingsOf(around.gather(allowed));
    expect(near.gather(grown(tile, 1000)).count).toBeLessThan(0.8 * town.x.length);
    expect(labelTile(tile, near)).toEqual(labelTile(tile, around));
  });

  it('does not depend on how tight the bounds are', () => {
    const loose = { ...around, bounds: grown(around.bounds, 333.3) };
    expect(labelTile(tile, loose)).toEqual(labelTile(tile, around));
  });

  it('does not depend on the order of the points, or on the pieces that they come in', () => {
    const scan = (rect, visit) => {
      const { count, x, y, z, returns } = around.gather(rect);
      for (let i = count - 1; i >= 0; i--) visit({ count: 1, x: [x[i]], y: [y[i]], z: [z[i]], returns: [returns[i]] });
    };
    expect(labelTile(tile, { ...around, scan })).toEqual(labelTile(tile, around));
  });

  it('has no seams', () => {
    expect(classify(town)).toEqual(labelTile(grown(tile, 512), around));
  });

  it('is the same in feet, across or up', () => {
    const foot = 1 / 0.3048;
    const [x, y, z] = [town.x, town.y, town.z].map((values) => values.map((value) => value * foot));
    const expected = classify(town);
    expect(classify({ ...town, x, y }, { metre: foot })).toEqual(expected);
    expect(classify({ ...town, z }, { zMetre: foot })).toEqual(expected);
  });
});

describe('degenerate clouds', () => {
  const labels = (points) => {
    const [x, y, z] = [0, 1, 2].map((axis) => Float64Array.from(points, (point) => point[axis]));
    return [...classify({ x, y, z })];
  };
  const many = (count, point) => Array.from({ length: count }, (_, i) => point(i));

  it.each([
    ['one point', [[5, 5, 5]]],
    ['three in a line', many(3, (i) => [i, i, 7])],
    ['points at one place', many(100, () => [1e6, 4e6, 300])],
    ['a lattice on the edges of cells', many(900, (i) => [(i % 30) - 15, Math.floor(i / 30) - 15, 0])],
  ])('takes %s for ground', (_, points) => {
    expect(labels(points)).toEqual(points.map(() => 1));
  });

  it('takes the foot of a pole, and no height that is absurd', () => {
    expect(labels([0, 1, 2, Number.NaN, -1e30].map((z) => [3, 3, z]))).toEqual([1, 0, 0, 0, 0]);
  });

  it('finds nothing among first returns', () => {
    const cloud = survey({ size: 10, density: 1 });
    expect(classify({ ...cloud, returns: cloud.returns.fill(1) })).toEqual(new Uint8Array(100));
  });
});
