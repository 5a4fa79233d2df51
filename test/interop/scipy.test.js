// The stages on real clouds, against SciPy and NumPy on each whole cloud.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { binPoints, convertPoints, measureZones } from '../../src/index.ts';
import { scratch } from '../support/helpers.js';
import { conda, corpus } from '../support/peers.js';

const PRELUDE = `
import json, sys, laspy, numpy as np
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import cKDTree
las = laspy.read(sys.argv[1])
origin = np.r_[las.header.mins[:2], 0]
xyz, classes = las.xyz - origin, np.array(las.classification)
ours = np.load('ours.npy')
`;

/** Runs a job into ours.npy, and then a script that judges it. */
async function judged(path, job, options, script) {
  const cwd = scratch();
  const { region } = await job(path, { ...options, output: join(cwd, 'ours.npy') });
  return JSON.parse(
    conda('pdal', 'python', ['-c', PRELUDE + script, path, JSON.stringify(region ?? {})], { cwd }).stdout,
  );
}

describe.each([corpus('ground', 'town.laz'), corpus('ground', 'chablais.laz')])('of %s', (path) => {
  const GROUND = `
ground = xyz[np.isin(classes, [2, 9])]
ground = ground[np.lexsort(ground.T[::-1])]
ground = ground[np.r_[True, np.any(np.diff(ground[:, :2], axis=0) != 0, axis=1)]]
surface = LinearNDInterpolator(ground[:, :2], ground[:, 2])
`;

  it("the triangulation is SciPy's", async () => {
    const script = `${GROUND}
region = json.loads(sys.argv[2])
rows, cols = np.indices(ours.shape)
theirs = surface(region['west'] - origin[0] + (cols + 0.5) * 0.5, region['north'] - origin[1] - (rows + 0.5) * 0.5)
print(np.isclose(ours, theirs, 0, 1e-6, equal_nan=True).mean())`;
    const options = { classFilter: [2, 9], method: 'tin', resolution: 0.5, type: 'float64' };
    expect(await judged(path, binPoints, options, script)).toBeGreaterThan(0.999);
  });

  it("the heights are SciPy's", async () => {
    const script = `${GROUND}
under = surface(xyz[:, :2])
under = np.where(np.isnan(under), ground[cKDTree(ground[:, :2]).query(xyz[:, :2])[1], 2], under)
print(np.isclose(ours['height_above_ground'], xyz[:, 2] - under, 0, 1e-4).mean())`;
    expect(await judged(path, convertPoints, { add: 'height_above_ground' }, script)).toBeGreaterThan(0.999);
  });

  it('noise and normals are those of a k-d tree of all points', async () => {
    const script = `
distances, near = cKDTree(xyz).query(xyz, 10)
means = distances[:, 1:9].mean(axis=1)
around = xyz[near[:, :9]] - xyz[near[:, :9]].mean(axis=1, keepdims=True)
values, vectors = np.linalg.eigh(np.einsum('nki,nkj->nij', around, around))
normals = np.column_stack([ours['normal_' + axis] for axis in 'xyz'])
# A tie for the last neighbour, or between two axes, has no one answer.
sure = (distances[:, 9] - distances[:, 8] > 1e-7) & (values[:, 1] - values[:, 0] > 1e-6)
print(json.dumps([int(np.sum(np.isin(ours['classification'], [7, 18]) != (means > means.mean() + 2 * means.std(ddof=1)))),
  int(np.sum(np.abs(np.sum(normals * vectors[:, :, 0], axis=1))[sure] < 1 - 1e-5)), bool(sure.mean() > 0.9)]))`;
    const options = { classify: 'reset,noise', noise: 'statistical', add: 'normal_x,normal_y,normal_z' };
    expect(await judged(path, convertPoints, options, script)).toEqual([0, 0, true]);
  });

  it("edits are NumPy's", async () => {
    const script = `
turn = np.radians(30)
moved = (las.xyz - las.xyz.min(axis=0)) @ np.array([[np.cos(turn), np.sin(turn), 0], [-np.sin(turn), np.cos(turn), 0], [0, 0, 1]])
wanted = np.c_[moved, np.where(classes == 2, np.floor(moved[:, 2] + 0.0005), np.sqrt(np.array(las.intensity, float)))]
print(np.abs(np.column_stack([ours[name] for name in ['x', 'y', 'z', 'own']]) - wanted).max())`;
    const options = {
      translate: 'min',
      rotate: 'z:30',
      set: 'own = if(class == 2, floor(z + 0.0005), sqrt(intensity))',
    };
    expect(await judged(path, convertPoints, options, script)).toBeLessThan(1e-6);
  });

  it("the metrics of plots are NumPy's", async () => {
    const cwd = scratch();
    const script = `${PRELUDE.replace(/^ours.*/m, '')}
centres = las.xyz[::len(xyz) // 40, :2] + 0.0005
plots = [np.hypot(*(las.xyz[:, :2] - centre).T) <= 11.28 for centre in centres]
print(json.dumps([[*centre, int(own.sum()), np.percentile(xyz[own, 2], 95), xyz[own, 2].std()] for centre, own in zip(centres, plots)]))`;
    const expected = JSON.parse(conda('pdal', 'python', ['-c', script, path]).stdout);
    const polygon = join(cwd, 'centres.csv');
    writeFileSync(polygon, ['x,y', ...expected.map((row) => row.slice(0, 2))].join('\n'));
    const { rows } = await measureZones(path, { polygon, radius: 11.28, method: 'n,p95,stddev' });
    expect(rows.map(({ n, p95, stddev }) => [n, p95, stddev])).toEqual(
      expected.map((row) => row.slice(2).map((value) => expect.closeTo(value, 8))),
    );
  });
});
