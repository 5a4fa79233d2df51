// Holds our coordinates against the answers that test/crs/proj/answers.py gets from PROJ.
import { fileURLToPath } from 'node:url';
import { convertPoints } from '../../src/index.ts';

export const PROJ_FOLDER = fileURLToPath(new URL('../crs/proj/', import.meta.url));
export const casesIn = (text) => `${text}`.trim().split('\n').map(JSON.parse);
export const TOLERANCE = 0.05;

/** Where a point lands, and the summary. Without `grids` none is at hand, whatever the machine has. */
export async function landing([x, y, z = 0], inputCrs, crs, grids = PROJ_FOLDER) {
  let text = '';
  const output = (bytes) => {
    text += Buffer.from(bytes);
  };
  const summary = await convertPoints({ x: [x], y: [y], z: [z] }, { inputCrs, crs, grids, output, format: 'xyz' });
  return { ...summary, point: text.trim().split(' ').map(Number) };
}

/** "right" within 5 cm of one of the answers; "told" after a warning or a refusal; or else "wrong". */
export async function verdictOn(point, from, to, answers) {
  try {
    const {
      point: [x, y],
      warnings,
    } = await landing(point, from, to);
    if (answers.some((answer) => Math.hypot(x - answer[0], y - answer[1]) <= TOLERANCE)) return 'right';
    return warnings.length > 0 ? 'told' : 'wrong';
  } catch (error) {
    if (error.code !== 'CRS' && error.code !== 'UNSUPPORTED') throw error;
    return 'told';
  }
}

/** The cases that are silently wrong, and the share that is right of those that PROJ can do. */
export async function sweep(cases) {
  const judged = [];
  for (const one of cases)
    judged.push({ ...one, verdict: await verdictOn(one.point, `EPSG:${one.from}`, `EPSG:${one.to}`, one.answers) });
  const owed = judged.filter(({ isOwed }) => isOwed);
  return {
    wrong: judged.filter(({ verdict }) => verdict === 'wrong'),
    share: owed.filter(({ verdict }) => verdict === 'right').length / owed.length,
  };
}

export const asShift = ({ base, code, angles, point }) => ({
  from: base,
  to: code,
  point: angles,
  answers: [point],
  isOwed: true,
});
