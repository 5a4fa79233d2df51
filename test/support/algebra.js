// Holds r-mapcalc and r3-mapcalc against GRASS's answers.
import { join } from 'node:path';
import { readGrid } from '../../src/index.ts';
import { grassSession } from './grass-session.js';

const TYPES = { int32: 'CELL', float32: 'FCELL', float64: 'DCELL' };
/** JavaScript's and C's functions of these may differ in the last bit, which a subtraction then magnifies. */
const TRANSCENDENTAL = /sin|cos|tan|exp|log|pow|\^/;

async function ourAnswer(run, expression, seed, isVolume) {
  try {
    await run([isVolume ? 'r3-mapcalc' : 'r-mapcalc', `out = ${expression}`, `seed=${seed}`, '--o']);
  } catch (error) {
    if (error.code !== 'BAD_OPTION') throw error;
    return { type: 'refused', cells: [], message: error.message };
  }
  const grid = await readGrid(join(run.folder, 'out.tif'));
  return { type: TYPES[grid.types[grid.names[0]]], cells: await run.cells('out') };
}

/** The answers that ours are not, each beside ours. */
export async function disagreements({ files, lines, crs }, answers, isVolume) {
  const run = grassSession(files);
  if (crs) await run(`g-region crs=${crs}`);
  await run.transcript(lines);
  const found = [];
  for (const [seed, answer] of answers.entries()) {
    const ours = await ourAnswer(run, answer.expression, seed, isVolume);
    const cells = answer.cells?.split(' ').map(Number) ?? [];
    const tolerance = TRANSCENDENTAL.test(answer.expression) ? 1e-12 : 0;
    const isSame = (value, at) =>
      Object.is(value + 0, cells[at]) || Math.abs(value - cells[at]) <= tolerance * Math.max(Math.abs(cells[at]), 1);
    if (ours.type !== answer.type || ours.cells.length !== cells.length || !ours.cells.every(isSame))
      found.push({ ...answer, ours: `${ours.type} ${ours.message ?? ours.cells.join(' ').replaceAll('NaN', '*')}` });
  }
  return found;
}
