import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkOptions, flag, option } from '../../src/base/options/table.ts';
import { POSITIVE } from '../../src/base/options/types.ts';
import { binPoints } from '../../src/index.ts';
import { ROOT } from '../support/helpers.js';

const TABLE = {
  size: option('S', POSITIVE, ''),
  margin: option('M', POSITIVE, '', { needs: ['size'] }),
  whole: flag('', { excludes: ['size'] }),
};

it('a table takes null for not given', () => {
  expect(checkOptions(TABLE, { size: null, whole: true, other: 1 })).toEqual({ whole: true, other: 1 });
});

it.each([
  [{ size: -1 }, '`size`'],
  [{ margin: 1 }, '`margin` needs `size`'],
  [{ whole: true, size: 1 }, 'give `whole` or `size`, not both'],
])('a table refuses %j', (given, message) => {
  expect(() => checkOptions(TABLE, given)).toThrow(message);
});

it('a misspelt option gets a warning, and the job goes on', async () => {
  const { warnings, points } = await binPoints({ x: [1], y: [1], z: [1] }, { resolution: 1, class_filter: 2 });
  expect([warnings, points.binned]).toEqual([[expect.stringContaining('did you mean `classFilter`?')], 1]);
});

it('the library spells no option as a flag', () => {
  // These write command lines, for Slurm or as a record.
  const mayHaveFlags = /^(cli|grass|terminal|view\/browser|jobs\/cluster\/(slurm|options|submit))|command-line|wasm/;
  const files = readdirSync(join(ROOT, 'src'), { recursive: true }).map((path) => path.replaceAll('\\', '/'));
  const withFlags = files
    .filter((path) => path.endsWith('.ts') && !mayHaveFlags.test(path))
    .filter((path) =>
      /^(?!\s*(\/\/|\/?\*)).*[ '"`]--[a-z]{2}[a-z-]*[ '"`=]/m.test(readFileSync(join(ROOT, 'src', path), 'utf8')),
    );
  expect(withFlags).toEqual([]);
});
