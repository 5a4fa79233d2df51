// The sessions that `npm test` has on record, run in GRASS 8.4 on other inputs; and where its r.in.pdal is wrong.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writePoints } from '../../src/index.ts';
import { record } from '../fixtures/grass/record.js';
import { SESSIONS } from '../fixtures/grass/sessions.js';
import { comparable, grassSession, replay } from '../support/grass-session.js';
import { sample } from '../support/helpers.js';

it.each(Object.keys(SESSIONS))('the session %s prints what GRASS prints', async (name) => {
  const { text, folder } = await replay(SESSIONS[name], 11);
  expect(comparable(text)).toEqual(comparable(record(SESSIONS[name], folder)));
});

describe('r.in.pdal, as docs/coming-from-grass.md says,', () => {
  /** What the last line prints in GRASS, and here. */
  async function answers(points, pointFormat, lines) {
    const run = grassSession();
    await writePoints([points], join(run.folder, 'p.las'), { pointFormat });
    const texts = [record({ lines }, run.folder), await run.transcript(lines)];
    return texts.map((text) => text.split(`${lines.at(-1)}\n`)[1]);
  }
  const ROW = { x: [0.5, 1.5, 2.5], y: [0.5, 0.5, 0.5], z: [1, 2, 3], classification: [2, 12, 5] };
  const REGION = 'g.region n=1 s=0 w=0 e=3 res=1';

  it('reads class 12 of the old point formats as 0', async () => {
    const lines = [REGION, 'r.in.pdal -o p.las output=a dimension=class', 'r.out.ascii -h a'];
    expect(await answers(ROW, 1, lines)).toEqual(['2 0 5 \n', '2 12 5 \n']);
  });

  it('loses the points on the south and east bounds under -e', async () => {
    const lines = ['r.in.pdal -oe p.las output=a method=n resolution=1', 'r.info -s a'];
    const texts = await answers({ x: [0, 1, 2], y: [0, 1, 2], z: [1, 2, 3] }, 1, lines);
    expect(texts.map((text) => text.match(/^sum=(.*)/m)[1])).toEqual(['1', '3']);
  });

  it('gives the output the cell size of the base under -d', async () => {
    const base = ['g.region n=1 s=0 w=0 e=3 res=0.5', 'r.in.pdal -o p.las output=base method=n', REGION];
    const texts = await answers(ROW, 1, [...base, 'r.in.pdal -od p.las output=a base_raster=base', 'r.info -g a']);
    expect(texts.map((text) => text.match(/^cols=(.*)/m)[1])).toEqual(['6', '3']);
  });

  it.each([4, 5, 9, 10])('aborts on point format %i', async (format) => {
    const run = grassSession();
    copyFileSync(sample(`format${format}.las`), join(run.folder, 'p.las'));
    const lines = ['r.in.pdal -oe p.las output=a method=n resolution=100', 'r.info -s a'];
    expect(() => record({ lines }, run.folder)).toThrow(/Unsupported LAS input point format/);
    expect(await run.transcript(lines)).toMatch(/^sum=1000$/m);
  });
});
