// Runs GRASS-named commands in this process, which takes a millisecond where starting one takes fifty.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GRASS_COMMANDS } from '../../src/grass/commands.ts';
import { readGrid, writePoints } from '../../src/index.ts';
import { writeInputs } from '../fixtures/grass/sessions.js';
import { cellsOf } from './clouds.js';
import { scratch } from './helpers.js';

/** The words of a line that quotes as a shell does, with single quotes only. */
const wordsOf = (line) => line.match(/(?:'[^']*'|\S)+/g).map((word) => word.replaceAll("'", ''));

/** `run(line)` gives what a command prints. `run.warnings` and `run.notes` gather what commands say besides. */
export function grassSession(files = {}, folder = scratch()) {
  const [warnings, notes] = [[], []];
  const write = (name, content) => writeFileSync(join(folder, name), content);
  for (const [name, content] of Object.entries(files)) write(name, content);

  async function run(line) {
    const [name, ...argv] = Array.isArray(line) ? line : wordsOf(line);
    const { command } = await GRASS_COMMANDS[name.replaceAll('.', '-')].load();
    const [printed, home] = [[], process.cwd()];
    const warn = (message) => warnings.push(message);
    const terminal = { print: async (text) => printed.push(text), say: (...lines) => notes.push(...lines), warn };
    process.chdir(folder);
    try {
      await command.run(argv, { ...terminal, hooks: { onWarning: warn } });
    } finally {
      process.chdir(home);
    }
    return printed.join('');
  }

  return Object.assign(run, {
    folder,
    warnings,
    notes,
    write,
    cells: async (file) => cellsOf(await readGrid(join(folder, file.includes('.') ? file : `${file}.tif`))),
    /** Imports a raster given as rows of text. Cells are 1 wide, from 0, 0, unless `edges` are given. */
    raster(name, rows, { edges, type = '' } = {}) {
      const cols = rows[0].split(' ').length;
      const [w, s, e, n] = edges ?? [0, 0, cols, rows.length];
      const header = `north: ${n}\nsouth: ${s}\neast: ${e}\nwest: ${w}\nrows: ${rows.length}\ncols: ${cols}`;
      write('rows.txt', `${header}\n${rows.join('\n')}\n`);
      return run(`r-in-ascii rows.txt output=${name} type=${type} --o`);
    },
    /** Each line after a "$ ", and what it prints. */
    async transcript(lines) {
      let text = '';
      for (const line of lines) text += `$ ${line}\n${await run(line)}`;
      return text;
    },
  });
}

/** Runs one of the sessions of test/fixtures/grass on the inputs of a seed. */
export async function replay({ lines, crs }, seed) {
  const run = grassSession();
  await writeInputs(run.folder, writePoints, seed);
  if (crs) await run(`g-region crs=${crs}`);
  return { text: await run.transcript(lines), folder: run.folder };
}

/**
 * A transcript, call by call. The last of 15 digits depends on the order of a sum, so numbers keep 9. The sign of a NaN
 * is chance, `coeff_var` of a zero mean is null here, and only a GRASS database has time stamps and 3D tiles.
 */
export const comparable = (text) =>
  text
    .replace(/\d+\.\d{9,}/g, (number) => Number(Number(number).toPrecision(9)))
    .replace(/(?<=^# vtk DataFile.*\n).*/gm, 'title')
    .replace(/-nan|-?\binf\b/g, 'nan')
    .replace(/^(timestamp|(vertical_)?units|tile\w+)=.*\n/gm, '')
    .split(/^(?=\$ )/m);
