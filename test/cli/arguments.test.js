import { expect, it } from 'vitest';
import { parseArguments } from '../../src/cli/arguments.ts';
import { CONVERT_OPTIONS } from '../../src/jobs/convert/options.ts';
import { pointbinOk, ROOT, seededRandom } from '../support/helpers.js';

const SYNTAX = { name: 'convert', description: '', inputs: '', options: CONVERT_OPTIONS, examples: [] };
const WORDS = [
  ...['a.las', '-', '', 'b=c.laz', '-5', '--', '--unknown', '--overwrite', '--overwrite=1', '-ob.laz', '-o=b.laz'],
  ...[
    '-o b.laz',
    '--output=b=c.laz',
    '--set a=1',
    '--set=b=2',
    '--set --append',
    '--zscale -2',
    '--where=',
    '--thin-2d 1',
  ],
].map((words) => words.split(' '));

it('reads a plain command line as commander does', async () => {
  const random = seededRandom(1);
  const outcome = (argv) => parseArguments(SYNTAX, argv).catch(({ message }) => message);
  let parsed = 0;
  for (let line = 0; line < 400; line++) {
    const argv = Array.from({ length: 1 + (line % 4) }, () => WORDS[Math.floor(random() * WORDS.length)]).flat();
    // Only commander knows a short option that is joined to its value.
    const expected = await outcome(['-oa.laz', ...argv]);
    expect(await outcome(['-o', 'a.laz', ...argv]), `${argv}`).toEqual(expected);
    parsed += typeof expected === 'object';
  }
  expect(parsed).toBeGreaterThan(200);
  expect(await outcome(['a.las', '--set'])).toMatch(/argument missing/);
});

it('expands a quoted pattern', () => {
  const { stdout } = pointbinOk(['convert', 'data/format[12].laz', '-o', '-', '--format', 'xyz'], { cwd: ROOT });
  expect(stdout.trim().split('\n').length).toBe(2000);
});
