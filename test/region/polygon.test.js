import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { flatBox } from '../../src/region/box.ts';
import { compilePolygon, readPolygon, touchesPolygon } from '../../src/region/polygon/polygon.ts';
import { scratch, seededRandom } from '../support/helpers.js';

const FRAME = 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (4 4, 6 4, 6 6, 4 6, 4 4))';
const pairs = (text) => text.split(',').map((pair) => pair.trim().split(' ').map(Number));
const geoJson = (...rings) => ({ type: 'Polygon', coordinates: rings.map(pairs) });

function inside(shape, points) {
  const keep = new Uint8Array(points.length).fill(1);
  const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
  compilePolygon(structuredClone(readPolygon(shape)))(x, y, points.length, keep);
  return [...keep];
}

describe('a polygon', () => {
  it('reads the same from WKT, GeoJSON and files of either', () => {
    const geometry = geoJson('0 0, 10 0, 10 10, 0 10', '4 4, 6 4, 6 6, 4 6, 4 4');
    const features = [null, { type: 'Point', coordinates: [5, 5] }, geometry].map((geometry) => ({
      type: 'Feature',
      geometry,
    }));
    const collection = JSON.stringify({ type: 'FeatureCollection', features });
    const [wktFile, jsonFile] = ['plot (1).wkt', 'plot.geojson'].map((name) => join(scratch(), name));
    writeFileSync(wktFile, `\ufeff${FRAME}\r\n`, 'utf16le');
    writeFileSync(jsonFile, `\ufeff${collection}`);
    const withHeights = 'SRID=2056;multipolygon z(((0 0 1,10 0 1,1e1 10 1,0 10 1),(4 4 1,6 4 1,6 6 1,4 6 1)),EMPTY)';
    for (const shape of [FRAME, geometry, collection, wktFile, jsonFile, withHeights, `GEOMETRYCOLLECTION(${FRAME})`]) {
      expect(inside(shape, pairs('1 1, 5 5, 7 5, 11 5, NaN 5'))).toEqual([1, 0, 1, 0, 0]);
    }
  });

  it('owns its north and west edges', () => {
    expect(inside(FRAME, pairs('0 5, 5 10, 0 10, 10 5, 5 0, 4 5, 6 5'))).toEqual([1, 1, 1, 0, 0, 0, 1]);
  });

  it('shares no point of a slanted edge with its neighbour, and loses none', () => {
    const along = Array.from({ length: 999 }, (_, i) => [0.1 + (i + 1) * 0.0007, 0.2 + (i + 1) * 0.0013]);
    const west = inside('POLYGON((0.1 0.2, 0.8 1.5, -5 1))', along);
    const east = inside('POLYGON((0.8 1.5, 0.1 0.2, 5 1))', along);
    expect(west.map((kept, i) => kept + east[i])).toEqual(along.map(() => 1));
  });

  it('is the union of overlapping parts', () => {
    const shape = 'MULTIPOLYGON(((0 0,4 0,4 4,0 4)),((2 2,6 2,6 6,2 6)))';
    expect(inside(shape, pairs('1 1, 3 3, 5 5, 5 1'))).toEqual([1, 1, 1, 0]);
  });

  it.each([5, 3000])('agrees with the winding angle on a jagged outline of %i vertices', (vertices) => {
    const random = seededRandom(vertices);
    const ring = Array.from({ length: vertices }, (_, i) => {
      const [angle, radius] = [(2 * Math.PI * i) / vertices, 60 + 40 * random()];
      return [5e5 + radius * Math.cos(angle), 4e6 + radius * Math.sin(angle)];
    });
    // In close pairs, so that the second point of each meets what the first left in the index.
    const points = Array.from({ length: 600 }, () => [5e5 + 220 * random() - 110, 4e6 + 220 * random() - 110]).flatMap(
      ([x, y]) => [x, x + 0.05].map((near) => [near, y]),
    );
    const winding = ([x, y]) =>
      ring.reduce((sum, [ax, ay], i) => {
        const [bx, by] = ring[(i + 1) % vertices];
        return sum + Math.atan2((ax - x) * (by - y) - (ay - y) * (bx - x), (ax - x) * (bx - x) + (ay - y) * (by - y));
      }, 0);
    expect(inside({ type: 'Polygon', coordinates: [ring] }, points)).toEqual(points.map((p) => Number(winding(p) > 3)));
  });

  it.each([
    [FRAME, [1, 1, 2, 2], true],
    [FRAME, [4.5, 4.5, 5.5, 5.5], false],
    [FRAME, [3, 3, 7, 7], true],
    [FRAME, [11, 0, 12, 10], false],
    [FRAME, [-Infinity, -Infinity, Infinity, Infinity], true],
    ['POLYGON((0 0, 10 0, 0 10))', [6, 6, 9, 9], false],
    ['POLYGON((0 0, 10 0, 0 10))', [4, 4, 9, 9], true],
  ])('%s touching the box %j is %s', (shape, box, expected) => {
    expect(touchesPolygon(readPolygon(shape), flatBox(...box))).toBe(expected);
  });

  it.each([
    ['POLYGON((0 0, 1 0, 1))', 'at character 21 ("))"): expected a vertex'],
    ['POLYGON((0 0, 1 0, 1 1)', 'at the end: expected ")"'],
    ['LINESTRING(0 0, 1 1)', 'points and lines enclose nothing without `polygonBuffer`'],
    ['CIRCLE(0 0, 1)', 'expected POLYGON'],
    ['POLYGON EMPTY', 'holds no polygon'],
    ['POLYGON((0 0, 1 0, 2 0))', 'encloses no area'],
    ['GEOMETRYCOLLECTION('.repeat(1e4), 'nests more than 64 deep'],
    ['{"type": "Polygon", "coordinates": [[0, 0], [1, 1]]}', 'expected a list of coordinates'],
    ['{"type": ', 'not valid JSON'],
    ['missing.geojson', 'missing.geojson: no such file'],
  ])('explains bad shape %#', (shape, message) => {
    expect(() => readPolygon(shape)).toThrow(message);
  });
});
