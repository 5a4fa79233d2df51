// npm run bench -- [FORMAT3.laz FORMAT7.laz] [--only PATTERN] [--runs N] [--folder DIR]. See docs/performance.md.
import { mkdirSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { denseWorkload } from './dense.js';
import { binningJobs } from './jobs/binning.js';
import { fileJobs } from './jobs/files.js';
import { mapJobs } from './jobs/maps.js';
import { neighbourJobs } from './jobs/neighbours.js';
import { race } from './measure.js';
import { remedies } from './peers/programs.js';
import { madeUpTiles, workloadOf } from './workload.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: '' },
    runs: { type: 'string', default: '5' },
    folder: { type: 'string', default: join(tmpdir(), 'pointbin-bench') },
  },
});
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const verdict = (isMet, target) => `${target}: ${isMet ? 'met' : '**missed**'}`;
const shown = (value, digits) => (Number.isNaN(value) ? '' : value.toFixed(digits));

function ratioCells(ours, theirs, { least, most }) {
  if (most) return [`${shown(ours / theirs, 2)} x its time`, verdict(ours / theirs <= most, `at most ${most}`)];
  return [`${shown(theirs / ours, 2)} x as fast`, least && verdict(theirs / ours >= least, least)];
}

async function timeJob(name, { ours, against = [], points, isBrief, mostMegabytes }) {
  const present = against.filter(({ peer }) => peer);
  const runs = Number(options.runs) * (isBrief ? 9 : 1);
  const [mine, ...theirs] = race([ours, ...present.map(({ peer }) => peer)], runs, { withMemory: !isBrief });
  const digits = isBrief ? 3 : 2;
  const rate = isBrief ? '' : shown(points / mine.seconds / 1e6, 1);
  const figures = [name, shown(mine.seconds, digits), rate, shown(mine.megabytes, 0)];
  const limit = mostMegabytes && mine.megabytes && verdict(mine.megabytes < mostMegabytes, `under ${mostMegabytes} MB`);
  if (present.length === 0) row(...figures, against.length > 0 ? 'not installed' : '', '', '', limit || '');
  for (const [at, target] of present.entries()) {
    const [{ peer }, { seconds, stdout }] = [target, theirs[at]];
    const [ratio, goal] = ratioCells(mine.seconds, seconds, target);
    const agrees = (await peer.agrees?.(stdout)) ?? true;
    if (!agrees) process.exitCode = 1;
    row(
      ...(at === 0 ? figures : ['', '', '', '']),
      peer.name,
      shown(seconds, digits),
      [ratio, peer.remark?.(), !agrees && '**its result differs**'].filter(Boolean).join(', '),
      [goal, at === 0 && limit].filter(Boolean).join('; '),
    );
  }
}

if (![0, 2].includes(positionals.length)) throw new Error('give a tile of point format 3 and one of format 7, or none');
const folder = resolve(options.folder);
const tiles = positionals.length > 0 ? positionals.map((tile) => resolve(tile)) : await madeUpTiles(folder);
const [old, modern] = [await workloadOf(tiles[0], folder), await workloadOf(tiles[1], folder)];
const dense = denseWorkload(join(dirname(tiles[0]), '..', 'ground', 'town.laz'), folder);
mkdirSync(join(folder, 'work'), { recursive: true });
process.chdir(join(folder, 'work'));

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}\n`);
row('Job', 'Seconds', 'M points/s', 'Peak MB', 'Against', 'Seconds', 'Ratio', 'Target');
row(...Array(8).fill('---'));
for (const jobs of [binningJobs, neighbourJobs, fileJobs, mapJobs]) {
  // A job is prepared when its turn comes, so that only the files that are needed get made.
  for (const [name, prepare] of Object.entries(jobs({ old, modern, dense })))
    if (new RegExp(options.only).test(name)) await timeJob(name, { points: old.points, ...(await prepare()) });
}
if (remedies.size > 0)
  console.log(`\nTo get the missing peers:\n${[...remedies].map((line) => `  ${line}\n`).join('')}`);
