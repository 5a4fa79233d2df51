// A real MinIO on loopback, reached through a proxy that tells what was fetched.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { AwsClient } from 'aws4fetch';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { binPoints, convertPoints, readGrid, writeIndex } from '../../src/index.ts';
import { cellsOf, writeFile } from '../support/clouds.js';
import { freePort, until } from '../support/daemons.js';
import { LAUNCHER, pointbinOk, ROOT, sample, scratch } from '../support/helpers.js';
import { eptFiles } from '../support/octrees.js';
import { conda, condaFolder, peer } from '../support/peers.js';
import { startProxy, withEnvironment } from '../support/proxy.js';

const [ID, SECRET] = ['test-key-id', 'test/secret+key'];
const KEYS = { AWS_ACCESS_KEY_ID: ID, AWS_SECRET_ACCESS_KEY: SECRET };
const ODD_KEYS = ['a b.laz', 'a+b.laz', 'a%20b.laz', "Zürich (1) & #2='x'.laz"];
const SCENE = sample('scene.laz');
const folder = mkdtempSync(join(tmpdir(), 'pointbin-minio-'));
const client = new AwsClient({
  accessKeyId: ID,
  secretAccessKey: SECRET,
  service: 's3',
  region: 'eu-north-1',
  retries: 0,
});
let [minio, endpoint] = [];

async function put(path, body, query = '') {
  const url = `${endpoint}/${path.split('/').map(encodeURIComponent).join('/')}${query}`;
  const reply = await client.fetch(url, { method: 'PUT', body });
  if (!reply.ok) throw new Error(`${path}: ${await reply.text()}`);
}

const countAt = async (input) => (await binPoints(input, { resolution: 50 })).points.binned;
const at = (variables) => withEnvironment({ AWS_ENDPOINT_URL: endpoint, ...variables });
/** Without blocking, as this process has the servers. */
const command = (args, cwd) => promisify(execFile)(process.execPath, [LAUNCHER, ...args], { cwd });

beforeAll(async () => {
  const [address, console] = [await freePort(), await freePort()].map((port) => `127.0.0.1:${port}`);
  endpoint = `http://${address}`;
  const settings = { MINIO_UPDATE: 'off', MINIO_BROWSER: 'off', MINIO_SITE_REGION: 'eu-north-1' };
  minio = spawn(
    join(condaFolder('minio'), 'bin', 'minio'),
    ['server', join(folder, 'data'), '--address', address, '--console-address', console],
    { env: { ...settings, HOME: folder, MINIO_ROOT_USER: ID, MINIO_ROOT_PASSWORD: SECRET }, stdio: 'ignore' },
  );
  await until(
    () =>
      put('private').then(
        () => true,
        () => false,
      ),
    'MinIO',
  );
  for (const [bucket, actions] of Object.entries({ open: ['GetObject', 'ListBucket'], unlisted: ['GetObject'] })) {
    const Statement = actions.map((action) => ({
      Effect: 'Allow',
      Principal: '*',
      Action: `s3:${action}`,
      Resource: `arn:aws:s3:::${bucket}${action === 'GetObject' ? '/*' : ''}`,
    }));
    await put(bucket);
    await put(bucket, JSON.stringify({ Version: '2012-10-17', Statement }), '?policy');
  }
  for (const bucket of ['private', 'open', 'unlisted']) {
    for (const key of ODD_KEYS) await put(`${bucket}/odd +keys/${key}`, readFileSync(sample('format7.laz')));
    for (const [path, content] of Object.entries(eptFiles())) await put(`${bucket}/my set/${path}`, content);
  }
});

afterAll(async () => {
  if (minio?.exitCode === null && minio.kill()) await once(minio, 'exit');
  rmSync(folder, { recursive: true, force: true });
});

describe.each([
  ['signed', 'private', () => KEYS],
  [
    'signed by a profile',
    'private',
    () => ({
      AWS_PROFILE: 'work',
      AWS_SHARED_CREDENTIALS_FILE: writeFile(
        'keys',
        `[work]\naws_access_key_id=${ID}\naws_secret_access_key=${SECRET}`,
      ),
    }),
  ],
  ['anonymous', 'open', () => ({})],
])('%s', (_, bucket, variables) => {
  it('reads keys with spaces, plus signs and worse, one by one and from a listing', async () => {
    at(variables());
    for (const key of ODD_KEYS) expect(await countAt(`s3://${bucket}/odd +keys/${key}`), key).toBe(1000);
    expect(await countAt(`s3://${bucket}/odd +keys/`)).toBe(4000);
    expect(await countAt(`s3://${bucket}/odd*/a?b.laz`)).toBe(2000);
    expect(await countAt(`s3://${bucket}/my set`)).toBe(1000);
  });
});

describe('a bucket', () => {
  it('may list over 1,000 keys', async () => {
    const numbers = Array.from({ length: 1100 }, (_, number) => number + 1);
    for (let from = 0; from < numbers.length; from += 20) {
      await Promise.all(
        numbers.slice(from, from + 20).map((number) => put(`private/many/${number}.xyz`, `1 1 ${number}\n`)),
      );
    }
    at(KEYS);
    const grid = await binPoints('s3://private/many/', { bounds: [0, 0, 2, 2], resolution: 2, method: 'sum' });
    expect(cellsOf(grid)).toEqual([(1100 * 1101) / 2]);
  });

  it('that may not be listed still gives its files and EPT folders', async () => {
    at({});
    expect([await countAt('s3://unlisted/odd +keys/a b.laz'), await countAt('s3://unlisted/my set/')]).toEqual([
      1000, 1000,
    ]);
  });

  it.each([
    ['s3://private/odd +keys/a b.laz', {}, /AccessDenied.*no AWS keys were found/],
    ['s3://unlisted/odd +keys/', {}, /AccessDenied/],
    ['s3://private/odd +keys/', { ...KEYS, AWS_SECRET_ACCESS_KEY: 'wrong-secret' }, /SignatureDoesNotMatch/],
    ['s3://private/gone.laz', KEYS, /s3:\/\/private\/gone\.laz: .*NoSuchKey/],
    ['s3://gone/', KEYS, /NoSuchBucket/],
    ['s3://private/gone/*.laz', KEYS, /matches no point clouds/],
  ])('refuses %s in one line, with no output', async (input, variables, message) => {
    at(variables);
    const out = scratch();
    const { code, stderr } = await command(['grid', input, '-o', 'a.tif'], out).catch((error) => error);
    expect([code, stderr.trim().split('\n').length, readdirSync(out)]).toEqual([1, 1, []]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/test-key|test\/secret|wrong-secret|[\da-f]{32}/);
  });
});

describe('the documented command', () => {
  it('makes the canopy of a town from only the tiles that it touches', async () => {
    const out = scratch();
    await convertPoints(SCENE, { output: join(out, 'plain', '{x}_{y}.las'), tile: 100 });
    const names = readdirSync(join(out, 'plain')).map((name) => name.replace('.las', ''));
    await put('county');
    for (const name of names) {
      conda('pdal', 'pdal', ['translate', `plain/${name}.las`, `${name}.copc.laz`, '--writers.copc.forward=all'], {
        cwd: out,
      });
      await put(`county/tiles/${name}.copc.laz`, readFileSync(join(out, `${name}.copc.laz`)));
    }
    await writeIndex(join(out, '*.copc.laz'), { output: join(out, 'tiles.parquet'), pathPrefix: 's3://county/tiles' });
    await put('county/tiles.parquet', readFileSync(join(out, 'tiles.parquet')));
    peer('ogr2ogr', [join(out, 'towns.gpkg'), sample('features/towns.shp')]);

    const proxy = await startProxy();
    at({ ...KEYS, HTTP_PROXY: proxy.address });
    const [line] = readFileSync(join(ROOT, 'docs', 'remote.md'), 'utf8').match(
      /^pointbin \w+ s3:\/\/county\/tiles\.parquet.*/m,
    );
    const args = line
      .match(/"[^"]*"|\S+/g)
      .map((word) => word.replaceAll('"', ''))
      .slice(1);
    await command(args, out);
    const fetched = proxy.log.flatMap((url) => url.match(/\w+(?=\.copc)/) ?? []);
    expect([...new Set(fetched)]).toEqual(['500000_4000000']);

    const local = args.map(
      (word) => ({ 's3://county/tiles.parquet': '500000_4000000.copc.laz', 'adams.tif': 'local.tif' })[word] ?? word,
    );
    pointbinOk(local, { cwd: out });
    const [remote, expected] = [await readGrid(join(out, 'adams.tif')), await readGrid(join(out, 'local.tif'))];
    expect(cellsOf(remote)).toEqual(cellsOf(expected));
    const heights = cellsOf(remote).filter(Number.isFinite);
    expect([heights.length > 5000, Math.min(...heights) > -1, Math.max(...heights) < 40]).toEqual([true, true, true]);
    expect(readFileSync(join(out, 'adams.tif'), 'latin1')).not.toContain(ID);
  });
});

describe('HTTPS_PROXY', () => {
  it('tunnels to a server, whose certificate is still checked', async () => {
    const out = scratch();
    const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
    peer('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', 'key', '-out', 'cert', ...subject], {
      cwd: out,
    });
    const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(out, name)));
    const server = createServer({ key, cert }, (_, response) => response.end('1 2 3\n'));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close().closeAllConnections());
    const [proxy, { port }] = [await startProxy({ login: 'me:word' }), server.address()];
    const info = (host) => command(['info', `https://${host}:${port}/a.xyz`, '--json'], out);
    const variables = { HTTPS_PROXY: `http://me:word@${proxy.address}` };
    withEnvironment(variables);
    await expect(info('127.0.0.1')).rejects.toThrow(/NODE_EXTRA_CA_CERTS/);
    withEnvironment({ ...variables, NODE_EXTRA_CA_CERTS: join(out, 'cert') });
    expect(JSON.parse((await info('127.0.0.1')).stdout).count).toBe(1);
    await expect(info('localhost')).rejects.toThrow(/ALTNAME/);
    expect([...new Set(proxy.log)]).toEqual([`127.0.0.1:${port}`, `localhost:${port}`]);
  });
});
