import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { binPoints, convertPoints, serveView } from '../../src/index.ts';
import { SAMPLE_POINTS } from '../../src/view/sample.ts';
import { csvOf, randomPoints, writeFile } from '../support/clouds.js';
import { LAUNCHER, sample, scratch } from '../support/helpers.js';
import { copcFile, eptFiles, NODES, writeEpt } from '../support/octrees.js';
import { serve } from '../support/server.js';
import { allNodes, asSet, positionsOf, startViewer } from '../support/viewer.js';

const pointsOf = ({ x, y, z }) => x.map((_, at) => [x[at], y[at], z[at]]);
const drawn = async (viewer, path) => asSet((await allNodes(viewer, path)).flatMap(positionsOf));
const copc = () => copcFile(convertPoints, scratch());
const STORED = {
  'a COPC file': async () => writeFile('a.copc.laz', await copc()),
  'a COPC URL': async () => `${(await serve({ 'a.copc.laz': await copc() })).url}/a.copc.laz`,
  'an EPT folder': async () => writeEpt(scratch()),
  'an EPT URL': async () => `${(await serve(eptFiles())).url}/ept.json`,
};

/** Too many for a sample: a slope with a point every 10 cm, far from the origin. */
function largeCloud() {
  const along = (at) =>
    Float64Array.from({ length: SAMPLE_POINTS + 100_000 }, (_, i) => at(i % 1000, Math.floor(i / 1000)));
  return {
    x: along((col) => (5_000_000 + col) / 10),
    y: along((_, row) => (40_000_000 + row) / 10),
    z: along((col) => col / 100),
    depth: along((col, row) => col + row / 7),
  };
}

describe('a stored octree', () => {
  it.each(Object.keys(STORED))('streams node by node from %s', async (kind) => {
    const viewer = await startViewer(await STORED[kind]());
    expect(await viewer.state()).toMatchObject({ isFinal: true, subtitle: expect.stringMatching(/^1,000 points/) });
    const nodes = await allNodes(viewer);
    expect(nodes.map((node) => asSet(positionsOf(node)))).toEqual(NODES.map((node) => asSet(pointsOf(node))));
  });

  it('is fetched only where the page asks, and not again once it is cached', async () => {
    const [{ url, log }, cache] = [await serve(eptFiles()), scratch()];
    const visit = async () => {
      const viewer = await startViewer(`${url}/ept.json`, { cache });
      expect(asSet(positionsOf(await viewer.packet('node', { path: [0, 2] })))).toEqual(asSet(pointsOf(NODES[3])));
      return log.splice(0).flatMap(({ url: path }) => path.match(/ept-data\/(.*)\.bin/)?.[1] ?? []);
    };
    expect(await visit()).toEqual(['0-0-0-0', '1-0-1-0']);
    expect(await visit()).toEqual([]);
  });

  it('says which node failed, and has it when it is back', async () => {
    const { 'ept-data/1-0-0-0.bin': tile, ...files } = eptFiles();
    const viewer = await startViewer(`${(await serve(files)).url}/ept.json`);
    const failed = await viewer.ask('node', { path: [0, 0] });
    expect([failed.ok, await failed.text()]).toEqual([false, expect.stringContaining('1-0-0-0.bin')]);
    files['ept-data/1-0-0-0.bin'] = tile;
    expect((await viewer.packet('node', { path: [0, 0] })).count).toBe(200);
  });

  it('stands beside others', async () => {
    const viewer = await startViewer([writeEpt(scratch()), writeEpt(scratch())]);
    expect(await drawn(viewer, [1])).toEqual(asSet(NODES.flatMap(pointsOf)));
  });

  it('goes through the stages that are asked for', async () => {
    const viewer = await startViewer(writeEpt(scratch()), { where: 'z >= 3', zscale: 1 });
    expect(await drawn(viewer)).toEqual(asSet(NODES.slice(3).flatMap(pointsOf)));
  });
});

describe('any other input', () => {
  const typed = (value) => Number(value.toFixed(2));
  const points = randomPoints(1, 50_000, 100).map((point) => ({
    ...point,
    y: typed(4e6 + point.y),
    z: typed(point.z),
  }));
  const viewerOfText = () => startViewer(writeFile('a.csv', csvOf(points)));

  it('has each point in one node, in its place despite large coordinates', async () => {
    expect(await drawn(await viewerOfText())).toEqual(asSet(points.map(({ x, y, z }) => [x, y, z])));
  });

  it('gives the exact values of a point', async () => {
    const viewer = await viewerOfText();
    const { dimensions } = (await viewer.state()).facts;
    const position = positionsOf(await viewer.packet('node', { path: [0, 1] }))[17];
    const values = await (await viewer.ask('point', { path: [0, 1], index: 17 })).json();
    const point = points.find(({ x, y, z }) => Math.hypot(x - position[0], y - position[1], z - position[2]) < 1e-3);
    expect(values).toEqual(dimensions.map((name) => String(point[name])));
  });

  it('has a section with every point near a line', async () => {
    const viewer = await viewerOfText();
    // The line runs 4 east for each 3 north.
    const strip = [10.001, 4_000_020, 90.001, 4_000_080, 3];
    const along = ({ x, y }) => 0.8 * (x - strip[0]) + 0.6 * (y - strip[1]);
    const across = ({ x, y }) => 0.6 * (x - strip[0]) - 0.8 * (y - strip[1]);
    const near = points.filter((point) => Math.abs(across(point)) <= 1.5 && Math.abs(along(point) - 50) <= 50);
    const [header, ...rows] = (await (await viewer.ask('section.csv', { strip })).text()).trim().split('\n');
    const rowOf = (point) => header.split(',').map((name) => point[name] ?? along(point).toFixed(4));
    expect(near.length).toBeGreaterThan(1000);
    expect(rows.sort()).toEqual(near.map((point) => rowOf(point).join()).sort());
    expect((await viewer.packet('section', { strip })).count).toBe(near.length);
  });

  it('is built into an octree if it is large, whose file goes with the server', async () => {
    const [tmp, warnings] = [scratch(), []];
    const viewer = await startViewer(largeCloud(), { tmp, onWarning: (message) => warnings.push(message) });
    await viewer.complete;
    expect(await viewer.state()).toMatchObject({ isFinal: true, subtitle: '600,000 points', notes: [] });
    const csv = await viewer.ask('section.csv', { strip: [500_000.3, 4_000_000, 500_000.3, 4_000_060, 0.1] });
    const rowOf = (_, row) => `500000.3,${(40_000_000 + row) / 10},0.03,${3 + row / 7},${(row / 10).toFixed(4)}`;
    const expected = ['x,y,z,depth,distance_along', ...Array.from({ length: 600 }, rowOf)];
    expect((await csv.text()).trim().split('\n').sort()).toEqual(expected.sort());
    expect([warnings, readdirSync(tmp).length]).toEqual([[], 1]);
    await viewer.close();
    expect(readdirSync(tmp)).toEqual([]);
  });

  it('keeps its sample, and says so, if the octree cannot be built', async () => {
    const warnings = [];
    const tmp = join(scratch(), 'missing');
    const viewer = await startViewer(largeCloud(), { tmp, onWarning: (message) => warnings.push(message) });
    await viewer.complete;
    expect(warnings).toEqual([expect.stringMatching(/^only a sample can be shown: .*missing/)]);
    expect((await viewer.state()).notes.join(' ')).toMatch(/^A sample: .* Stopped/);
    expect((await viewer.packet('node', { path: [0] })).count).toBeGreaterThan(0);
  });

  it('is refused if no point is left, or if a raster is in another CRS', async () => {
    await expect(serveView(sample('format6.laz'), { where: 'z < 0' })).rejects.toThrow('has no points to show');
    const output = join(scratch(), 'a.tif');
    await binPoints(sample('format6.laz'), { crs: 'EPSG:3857', resolution: 10, output });
    await expect(serveView([sample('format6.laz'), output])).rejects.toThrow(/3857.*32617|32617.*3857/);
  });
});

describe('the server', () => {
  /** The status of a request that fetch would tidy before it sent it. */
  async function statusOf(viewer, path, headers) {
    const [response] = await once(get(viewer.url, { path, headers }), 'response');
    return response.resume().statusCode;
  }

  it('is on loopback, and needs its own token and host name', async () => {
    const [viewer, other] = [await startViewer(sample('format6.laz')), await startViewer(sample('format6.laz'))];
    const { hostname, pathname } = new URL(viewer.url);
    expect(hostname).toBe('127.0.0.1');
    expect(await statusOf(viewer, pathname)).toBe(200);
    expect(await statusOf(viewer, pathname, { host: 'localhost:9000' })).toBe(200);
    for (const path of ['/', '/state', `${pathname.slice(0, -2)}/`, new URL(other.url).pathname])
      expect(await statusOf(viewer, path), path).toBe(403);
    for (const host of ['site.invalid', 'localhost.site.invalid'])
      expect(await statusOf(viewer, pathname, { host }), host).toBe(403);
    expect((await fetch(viewer.url, { method: 'POST' })).status).toBe(405);
  });

  it('serves no file by name, and fetches nothing for others', async () => {
    const viewer = await startViewer(writeFile('a.csv', 'x,y,z\n1,2,3\n'));
    const { pathname } = new URL(viewer.url);
    const { url, log } = await serve({ a: 'text' });
    for (const name of ['a.csv', '../a.csv', `${url}/a`])
      expect(await statusOf(viewer, pathname + name), name).toBe(404);
    expect(await statusOf(viewer, `${url}/a`)).toBe(403);
    expect(log).toEqual([]);
  });

  it.each([
    ['node', { path: 'a' }, 400],
    ['node', { path: [0, 9] }, 404],
    ['point', { path: [0], index: 1000 }, 404],
    ['section', { strip: [0, 0, 1, 1, 0] }, 400],
  ])('refuses %s %j', async (what, query, status) => {
    expect((await (await startViewer(sample('format6.laz'))).ask(what, query)).status).toBe(status);
  });

  it('names a port that is taken, and frees its own', async () => {
    const first = await startViewer(sample('format6.laz'));
    const port = Number(new URL(first.url).port);
    await expect(serveView(sample('format6.laz'), { port })).rejects.toThrow(`port ${port} is in use`);
    await first.close();
    expect((await startViewer(sample('format6.laz'), { port })).url).toContain(`:${port}/`);
  });
});

describe('the command', () => {
  function view(cwd, ...args) {
    const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', SSH_CONNECTION: 'no display' };
    const child = spawn(process.execPath, [LAUNCHER, 'view', ...args], { cwd, env });
    onTestFinished(() => void child.kill());
    return child;
  }

  it('writes a page and ends, when a script calls it', async () => {
    const cwd = scratch();
    expect(await once(view(cwd, sample('format6.laz')), 'exit')).toEqual([0, null]);
    expect(readFileSync(join(cwd, 'format6.html'), 'utf8')).toContain('1,000 points');
  });

  it.skipIf(process.platform === 'win32')('serves on a port until Ctrl-C, and leaves no file', async () => {
    const [cwd, input] = [scratch(), join(scratch(), 'large.las')];
    await convertPoints(largeCloud(), { output: input });
    const child = view(cwd, input, '--port', '0', '--tmp', cwd);
    const url = String(await once(child.stdout, 'data')).trim();
    expect(await (await fetch(url)).text()).toContain('large.las');
    await expect.poll(() => readdirSync(cwd), { timeout: 60_000 }).not.toEqual([]);
    child.kill('SIGINT');
    await once(child, 'exit');
    expect(readdirSync(cwd)).toEqual([]);
  });
});
