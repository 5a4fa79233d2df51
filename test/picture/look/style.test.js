import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bandKind } from '../../../src/picture/look/captions.ts';
import { groundOf, scaleBar } from '../../../src/picture/look/ground.ts';
import { hillshade } from '../../../src/picture/look/paint.ts';
import { stretchOf } from '../../../src/picture/look/stretch.ts';
import { RAMPS, styleOf } from '../../../src/picture/look/style.ts';
import { roundTicks } from '../../../src/picture/look/ticks.ts';

/** Ottosson's OKLab, in which equal distances look equal. */
function oklab(colour) {
  const times = (matrix, vector) => matrix.map((row) => row.reduce((sum, k, i) => sum + k * vector[i], 0));
  const linear = [16, 8, 0]
    .map((shift) => ((colour >> shift) & 255) / 255)
    .map((v) => (v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4));
  const toCones = [
    [0.41222, 0.53633, 0.05145],
    [0.2119, 0.6807, 0.1074],
    [0.0883, 0.28172, 0.62998],
  ];
  const toLab = [
    [0.21045, 0.79362, -0.00407],
    [1.978, -2.42859, 0.45059],
    [0.0259, 0.78277, -0.80868],
  ];
  return times(toLab, times(toCones, linear).map(Math.cbrt));
}

it.each(['elevation', 'quantity'])('the %s ramp grows lighter by steps that look alike', (name) => {
  const stops = Array.from({ length: 16 }, (_, i) => oklab(RAMPS[name][i * 17]));
  const steps = stops.slice(1).map((stop, i) => stop.map((value, axis) => value - stops[i][axis]));
  const lengths = steps.map((step) => Math.hypot(...step));
  expect(Math.min(...steps.map(([lightness]) => lightness))).toBeGreaterThan(0.02);
  expect(Math.max(...lengths) / Math.min(...lengths)).toBeLessThan(1.4);
});

describe('the stretch', () => {
  const ramp = Array.from({ length: 1000 }, (_, i) => i);

  it('ignores wild cells, nulls and infinities', () => {
    const values = [-9999, NaN, Infinity, ...ramp.slice(1, -1), 1e6];
    expect(stretchOf(values)).toEqual({ min: -9999, max: 1e6, low: 20, high: 979, whole: true });
  });

  it('is set by the few cells of a sparse count', () => {
    const values = new Float64Array(100_000);
    values.set(ramp.slice(1, 101));
    expect(stretchOf(values)).toMatchObject({ low: 0, high: 98 });
  });

  it('keeps every value of a tiny grid', () => {
    expect(stretchOf([3, 1.5, 100])).toMatchObject({ low: 1.5, high: 100, whole: false });
  });
});

describe('ticks', () => {
  const labels = (...range) => roundTicks(...range).map(({ label }) => label);

  it('are round numbers', () => {
    expect(labels(211.3, 247.9, 5)).toEqual(['220', '230', '240']);
    expect(labels(-0.31, 0.3, 4)).toEqual(['-0.2', '0.0', '0.2']);
    expect(labels(0, 3, 10, 1)).toEqual(['0', '1', '2', '3']);
    expect(labels(0, 4e-12, 2)).toEqual(['0', '2e-12', '4e-12']);
  });

  it('are few and tell themselves apart for any range', () => {
    const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
    const property = fc.property(finite, finite, (a, b) => {
      const texts = labels(Math.min(a, b), Math.max(a, b), 6);
      expect(texts.length).toBeLessThanOrEqual(7);
      expect(new Set(texts).size).toBe(texts.length);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

it.each([
  ['max', undefined, 'elevation'],
  ['p99.5', 'z', 'elevation'],
  ['z_mean', 'intensity', 'elevation'],
  ['DTM', undefined, 'elevation'],
  ['', undefined, 'elevation'],
  ['n', undefined, 'quantity'],
  ['stddev', undefined, 'quantity'],
  ['z_range', undefined, 'quantity'],
  ['mean', 'intensity', 'quantity'],
  ['intensity_max', undefined, 'quantity'],
  ['classification_mean', undefined, 'quantity'],
  ['Classification_mode', undefined, 'classes'],
  ['class_max', undefined, 'classes'],
  ['mode', 'classification', 'classes'],
])('a band "%s" of %s is drawn as %s', (name, dimension, kind) => {
  expect(bandKind({ bands: [{ name }], metadata: { dimension }, isVolume: false }, 0)).toBe(kind);
});

it('draws a class band on a ramp when its values cannot be classes', () => {
  expect(styleOf('classes', [2, 2.5, 6]).kind).toBe('quantity');
});

it('lights slopes that face north-west and shades those that face south-east, whatever their units', () => {
  const cone = (height) =>
    Float64Array.from({ length: 441 }, (_, i) => -height * Math.hypot((i % 21) - 10, Math.floor(i / 21) - 10));
  const [gentle, steep] = [0.001, 50].map((height) => hillshade({ cols: 21, rows: 21, values: cone(height) }, 1));
  expect(gentle[5 * 21 + 5]).toBeGreaterThan(1.1);
  expect(gentle[15 * 21 + 15]).toBeLessThan(0.6);
  expect(steep[15 * 21 + 15]).toBeCloseTo(gentle[15 * 21 + 15], 5);
});

it('measures a scale bar in metres on a map in degrees', () => {
  // At 60 degrees north a degree of longitude is 55.8 km.
  const ground = groundOf('degree', 60);
  const { pixels, label } = scaleBar(ground, ground.perX / 1000, 400);
  expect(label).toBe('20 km');
  expect(pixels / (20_000 / 55.8)).toBeCloseTo(1, 2);
});
