import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { CookieJar } from '../../../../src/base/bytes/http/cookies.ts';
import { proxyFor } from '../../../../src/base/bytes/http/proxy.ts';
import { binPoints } from '../../../../src/index.ts';
import { sample, scratch } from '../../../support/helpers.js';
import { eptFiles, writeEpt } from '../../../support/octrees.js';
import { startProxy, withEnvironment } from '../../../support/proxy.js';
import { serve } from '../../../support/server.js';

const LAZ = readFileSync(sample('scene.laz'));
const LAS = readFileSync(sample('format1.las'));
const answer = (response, status, headers) => Boolean(response.writeHead(status, headers).end());
const countAt = async (input, options) => (await binPoints(input, { resolution: 50, ...options })).points.binned;

describe('a server', () => {
  it('may be busy for eight seconds', async () => {
    const until = Date.now() + 8000;
    const { url } = await serve({ 'a.las': LAS }, (_, response) => Date.now() < until && answer(response, 503));
    expect(await countAt(`${url}/a.las`)).toBe(1000);
  });

  it.each([
    ['two ETags', (count) => ['ETag', `"${count % 2}"`]],
    ['a new ETag each time', (count) => ['ETag', `"${count}"`]],
    ['two dates', (count) => ['Last-Modified', new Date(1e12 + 1e4 * (count % 2)).toUTCString()]],
  ])('may be mirrors that give one file %s', async (_, markOf) => {
    const { url } = await serve({ 'a.laz': LAZ }, (_, response, count) => void response.setHeader(...markOf(count)));
    expect(await countAt(`${url}/a.laz`)).toBe(146_475);
  });

  it('is refused if its file changes, though not in size', async () => {
    const files = { 'a.las': LAS };
    const { url } = await serve(files, (_, response, count) => {
      if (count === 2) files['a.las'] = Buffer.from(LAS).fill(7, 3000);
      response.setHeader('ETag', `"${Math.min(count, 2)}"`);
    });
    await expect(countAt(`${url}/a.las`)).rejects.toThrow(/a\.las: the file changed on the server/);
  });
});

describe('a cookie', () => {
  it('that a login sets goes back to its server, and to no other', async () => {
    const seen = [];
    const login = await serve({}, ({ headers }, response) => {
      seen.push(headers.cookie);
      return answer(response, 302, { Location: `${portal.url}/back` });
    });
    const portal = await serve({ 'a.laz': LAZ }, ({ url, headers: { cookie = '' } }, response) => {
      if (cookie.includes('pass=2')) return false;
      if (url !== '/back') return answer(response, 302, { Location: login.url, 'Set-Cookie': 'state=1; HttpOnly' });
      return answer(response, cookie === 'state=1' ? 302 : 403, { Location: '/a.laz', 'Set-Cookie': 'pass=2; Path=/' });
    });
    expect(await countAt(`${portal.url}/a.laz`)).toBe(146_475);
    expect(seen).toEqual([undefined]);
  });

  it.each([
    ['a=1', 'https://data.example.org/x', ['a=1']],
    ['a=1', 'https://cdn.example.org/', []],
    ['a=1; Domain=example.org', 'https://cdn.example.org/', ['a=1']],
    ['a=1; Domain=example.org', 'https://badexample.org/', []],
    ['a=1; Domain=org', 'https://other.org/', []],
    ['a=1; Domain=other.org', 'https://other.org/', []],
    ['a=1; Secure', 'http://data.example.org/', []],
    ['a=1; Path=/in', 'https://data.example.org/out', []],
    ['a=1; Max-Age=0', 'https://data.example.org/', []],
    ['a=1; Expires=Thu, 01 Jan 1970 00:00:00 GMT', 'https://data.example.org/', []],
  ])('"%s" goes to %s as %j', (line, url, expected) => {
    const jar = new CookieJar();
    jar.keep(new URL('https://data.example.org/login'), [line]);
    expect(jar.for(new URL(url))).toEqual(expected);
  });
});

describe('an EPT cloud', () => {
  const files = (pack = (content) => content) =>
    Object.fromEntries(Object.entries(eptFiles()).map(([path, content]) => [`set.v2/${path}`, pack(content)]));

  it.each(['set.v2', 'set.v2/', 'set.v2?key=1'])('is found at the URL of its folder, %s', async (path) => {
    expect(await countAt(`${(await serve(files())).url}/${path}`)).toBe(1000);
  });

  it('may be stored gzipped throughout', async () => {
    const { url } = await serve(files(gzipSync), (_, response) => void response.setHeader('Content-Encoding', 'gzip'));
    expect(await countAt(`${url}/set.v2/ept.json`)).toBe(1000);
    expect(await countAt(writeEpt(scratch(), { ...eptFiles(), 'ept.json': gzipSync(eptFiles()['ept.json']) }))).toBe(
      1000,
    );
  });

  it('is not taken for a file without an ending', async () => {
    expect(await countAt(`${(await serve({ download: LAS })).url}/download?id=3`)).toBe(1000);
  });

  it.each([{}, { inputCrs: 'EPSG:3857', crs: '+proj=merc +a=6378137 +b=6378137 +x_0=1' }])(
    'gives only the nodes that a polygon touches, with %j',
    async (options) => {
      const { url, log } = await serve(files());
      await countAt(`${url}/set.v2`, { ...options, polygon: 'POLYGON((1 1, 55 1, 1 55))' });
      const nodes = log.flatMap((request) => request.url.match(/([\d-]+)\.bin/)?.[1] ?? []);
      expect([...new Set(nodes)].sort()).toEqual(['0-0-0-0', '1-0-0-0', '1-0-1-0', '1-1-0-0']);
    },
  );
});

describe('a proxy', () => {
  it('carries every request, unless NO_PROXY says otherwise', async () => {
    const [proxy, { url, log }] = [await startProxy({ login: 'me:p@ss' }), await serve({ 'a.las': LAS })];
    withEnvironment({ HTTP_PROXY: `http://me:p%40ss@${proxy.address}` });
    expect(await countAt(`${url}/a.las`)).toBe(1000);
    expect(proxy.log).toEqual(log.map(() => `${url}/a.las`));
    withEnvironment({ HTTP_PROXY: proxy.address, no_proxy: 'localhost, 127.0.0.1' });
    expect(await countAt(`${url}/a.las`)).toBe(1000);
  });

  it.each([
    ['http', { login: 'me:right' }, /HTTP 407.*password of the proxy/],
    ['https', { login: 'me:right' }, /through the proxy 127.*HTTP 407/],
    ['https', { isSilent: true }, /the proxy 127.* is silent/],
  ])('that fails an %s request is named, without its password', async (scheme, manner, message) => {
    const [{ address }, { url }] = [await startProxy(manner), await serve({})];
    withEnvironment({ [`${scheme}_proxy`]: `http://me:secret@${address}` });
    const error = await countAt(`${url.replace('http', scheme)}/a.las`, { retries: 0, timeout: 0.5 }).catch(
      (thrown) => thrown,
    );
    expect(error.message).toMatch(message);
    expect(error.message).not.toContain('secret');
  });

  it.each([
    ['*', 'http://a.example', false],
    ['example', 'http://a.example', false],
    ['.example', 'http://a.example', false],
    ['example', 'http://bad-example', true],
    ['a.example:81', 'http://a.example', true],
    ['a.example:80', 'http://a.example', false],
    ['127.0.0.0/8', 'http://127.1.2.3', false],
    ['127.0.0.0/24', 'http://127.1.2.3', true],
    ['::1', 'http://[::1]:81', false],
    ['', 'http://a.example.', true],
  ])('with NO_PROXY=%s is chosen for %s: %s', (rule, url, isChosen) => {
    withEnvironment({ HTTP_PROXY: '127.0.0.1:1', NO_PROXY: rule });
    expect(proxyFor(new URL(url)) !== undefined).toBe(isChosen);
  });
});
