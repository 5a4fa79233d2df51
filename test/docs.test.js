// The pages say what the code does: their examples run, and their tables agree with the code's.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { STATISTICS } from '../src/binning/statistics/table.ts';
import { COMMANDS } from '../src/cli/commands.ts';
import { GRASS_COMMANDS } from '../src/grass/commands.ts';
import { ROOT, scratch } from './support/helpers.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const examplesIn = (page) => [...read(page).matchAll(/^```(sh|js)\n(.*?)^```/gms)];
const rowsIn = (text) =>
  text
    .split('\n')
    .filter((line) => line.startsWith('| `'))
    .map((line) => line.split(/ ?(?<!\\)\| ?/).slice(1, -1));

/** A folder in which pointbin is installed. */
function project() {
  const cwd = scratch();
  for (const folder of ['node_modules', 'bin']) mkdirSync(join(cwd, folder));
  symlinkSync(ROOT, join(cwd, 'node_modules', 'pointbin'));
  symlinkSync(join(ROOT, 'data'), join(cwd, 'data'));
  for (const [name, path] of Object.entries(JSON.parse(read('package.json')).bin))
    symlinkSync(join(ROOT, path), join(cwd, 'bin', name));
  return { cwd, env: { ...process.env, PATH: join(cwd, 'bin') + delimiter + process.env.PATH }, encoding: 'utf8' };
}

describe.skipIf(process.platform === 'win32')('the examples', () => {
  it.each(PAGES.filter((page) => examplesIn(page).length > 0))('of %s run', (page) => {
    const options = project();
    for (const [, language, code] of examplesIn(page)) {
      writeFileSync(join(options.cwd, 'example.mjs'), code);
      const { status, stdout, stderr } =
        language === 'sh'
          ? spawnSync('sh', ['-ec', code], options)
          : spawnSync(process.execPath, ['example.mjs'], options);
      expect(status, code + stderr).toBe(0);
      for (const [, line] of code.matchAll(/(?:#|\/\/)> (.*)/g)) expect(stdout.split('\n')).toContain(line);
    }
  });

  it("include the README's main job", () => {
    const [, line] = read('README.md').match(/^npm ci && npx (pointbin .*)/m);
    expect(spawnSync('sh', ['-ec', line], project()).stderr).toContain('146,475 binned');
  });
});

describe('the page', () => {
  it('of statistics has each method, with its value for an empty cell', () => {
    const expected = Object.entries(STATISTICS).map(([name, { empty }]) => [`\`${name}\``, `${empty ?? null}`]);
    expect(rowsIn(read('docs/statistics.md')).map(([name, , empty]) => [name, empty])).toEqual(expected);
  });

  it.each(Object.entries({ ...COMMANDS, ...GRASS_COMMANDS }))(
    'of commands has just the options of %s',
    async (name, { load }) => {
      const page = read('docs/commands.md');
      const [, , own, more] = rowsIn(page).find(([first]) => first === `\`${name}\``);
      const group = (title) => rowsIn(page.split(`\n## ${title}\n`)[1].split('\n## ')[0]).map(([first]) => first);
      const listed =
        name in COMMANDS
          ? [own, ...more.split(', ').flatMap(group)].join(' ').match(/--[\w-]+/g)
          : `${own} ${more} region= workers= memory= percent= tmp=`.match(/[\w-]+=?/g);
      expect([...new Set(listed)].sort()).toEqual((await load()).command.optionNames.toSorted());
    },
  );

  it.each(PAGES)('%s links only to files that exist', (page) => {
    const links = [...read(page).matchAll(/\]\((?!https?:)([^)#]+)|src="([^"]+)"/g)].map(
      ([, link, picture]) => link ?? picture,
    );
    expect(links.filter((link) => !existsSync(join(ROOT, dirname(page), link)))).toEqual([]);
  });
});
