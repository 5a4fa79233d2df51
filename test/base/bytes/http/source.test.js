import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { recordedCommand } from '../../../../src/base/command-line.ts';
import { binPoints, writeIndex } from '../../../../src/index.ts';
import { cellsOf } from '../../../support/clouds.js';
import { sample, scratch } from '../../../support/helpers.js';
import { serve } from '../../../support/server.js';

const FILES = { 'a.laz': readFileSync(sample('scene.laz')), 'a.las': readFileSync(sample('format1.las')) };
const OPTIONS = { resolution: 10, method: 'sum' };
const answer = (response, status, headers, body) => Boolean(response.writeHead(status, headers).end(body));

describe('a file by URL equals the local one', () => {
  it.each([
    ['from a plain server', () => false],
    [
      'through a redirect',
      (request, response) => !request.url.includes('moved') && answer(response, 302, { Location: '/a.laz?moved' }),
    ],
    ['from a server that ignores Range', (request) => delete request.headers.range && false],
    [
      'after 429 and 503',
      (_, response, count) =>
        [1, 3].includes(count) && answer(response, count === 1 ? 429 : 503, { 'Retry-After': '0' }),
    ],
    ['after a reset', (request, _, count) => count === 2 && Boolean(request.socket.destroy())],
    ['after a silence', (_, __, count) => count === 2],
    [
      'from a server that cuts ranges short',
      (request) => {
        const [first, last] = request.headers.range.match(/\d+/g).map(Number);
        request.headers.range = `bytes=${first}-${Math.min(last, first + 100_000)}`;
      },
    ],
    [
      'after a reply that breaks off',
      (request, response, count) => {
        if (count !== 2) return false;
        const [first, last] = request.headers.range.match(/\d+/g).map(Number);
        response.writeHead(206, {
          'Content-Range': `bytes ${first}-${last}/${FILES['a.laz'].length}`,
          'Content-Length': last - first + 1,
        });
        response.write('ab', () => request.socket.destroy());
        return true;
      },
    ],
  ])('%s', async (_, meddle) => {
    const { url } = await serve(FILES, meddle);
    expect(cellsOf(await binPoints(`${url}/a.laz`, { ...OPTIONS, timeout: 1 }))).toEqual(
      cellsOf(await binPoints(sample('scene.laz'), OPTIONS)),
    );
  });
});

describe('a fault of the server is named', () => {
  it.each([
    [/403 .*signed URL/, (_, response) => answer(response, 403)],
    [/404 .*check the URL/, (_, response) => answer(response, 404)],
    [/500 /, (_, response) => answer(response, 500)],
    [/redirect/, (request, response) => answer(response, 302, { Location: request.url })],
  ])('%s, without the query string', async (message, meddle) => {
    const { url } = await serve(FILES, meddle);
    const error = await binPoints(`${url}/a.las?secret=1`, { retries: 1 }).catch((thrown) => thrown);
    expect(error.message).toMatch(message);
    expect(error.message).not.toContain('secret');
  });
});

describe('secrets', () => {
  it('reach the server, and no output', async () => {
    const { url, log } = await serve(FILES);
    const output = join(scratch(), 'tiles.geojson');
    await writeIndex(`${url}/a.las?secret=1`, { output, header: ['Authorization: Bearer secret'] });
    expect(log[0]).toMatchObject({ url: '/a.las?secret=1', headers: { authorization: 'Bearer secret' } });
    expect(
      readFileSync(output, 'utf8') + recordedCommand([`${url}/a.las?secret=1`, '--header', 'A: secret']),
    ).not.toContain('secret');
  });

  it('do not follow a redirect to another server', async () => {
    const other = await serve(FILES);
    const { url } = await serve({}, (_, response) => answer(response, 307, { Location: `${other.url}/a.las` }));
    await binPoints(`${url}/a.las`, { header: ['Authorization: Bearer secret'] });
    expect(other.log.map(({ headers }) => headers.authorization)).toEqual(other.log.map(() => undefined));
  });
});
