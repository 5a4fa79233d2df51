// What a stranger does to get the corpus, with a local server in place of GitHub.
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { fetchFiles, listFiles } from '../corpus/fetch.js';
import { ROOT, scratch } from '../support/helpers.js';
import { conda, corpus } from '../support/peers.js';
import { serve } from '../support/server.js';

const FILES = await listFiles();
const script = (name) => join(ROOT, 'test', 'corpus', name);
const served = (files) => Object.fromEntries(files.map(({ source, path }) => [source, readFileSync(corpus(path))]));
const answersIn = (path) => JSON.parse(readFileSync(path, 'utf8'));

it('the scripts make a corpus with the same answers', async () => {
  const [folder, { url, log }] = [scratch(), await serve(served(FILES))];
  for (let run = 0; run < 2; run++) await promisify(execFile)(process.execPath, [script('fetch.js'), folder, url]);
  expect(log.length, 'each is fetched once').toBe(FILES.length);
  for (const name of ['derive.py', 'answers.py']) conda('pdal', 'python', ['-B', script(name), folder]);

  const essence = (answers) =>
    Object.entries(answers)
      .map(([name, { pointCount, min, max, sumZ, classes, epsg = null }]) => [
        name,
        { pointCount, min, max, sumZ, classes, epsg },
      ])
      .sort();
  expect(essence(answersIn(join(folder, 'points', 'expected.json')))).toEqual(
    essence(answersIn(corpus('points', 'expected.json'))),
  );
  expect(readdirSync(join(folder, 'bench')).sort()).toEqual(['format3.laz', 'format7.laz']);
});

it('a changed or missing file is named and not kept, and the others are fetched', async () => {
  const files = FILES.slice(0, 3).map((file, at) => ({ ...file, path: `${at}` }));
  const [good, changed, missing] = files;
  const { url } = await serve({ ...served(FILES.slice(0, 1)), [changed.source]: 'something else' });
  const folder = scratch();
  expect(await fetchFiles([changed, missing, good], folder, url)).toEqual([
    `${url}/${changed.source}: its SHA-256 is not the listed one`,
    `${url}/${missing.source}: HTTP 404`,
  ]);
  expect(readdirSync(folder)).toEqual([good.path]);
});
