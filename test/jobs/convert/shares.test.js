import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { convertPoints, diffInputs, mergePointShares } from '../../../src/index.ts';
import { pointbinOk, scratch } from '../../support/helpers.js';
import { cutIntoFiles, rawScene } from '../../support/scenes.js';

const RAW = rawScene({ count: 40_000 });

async function inShares(name, shares) {
  const [tiles, folder] = [await cutIntoFiles(RAW, 5, scratch()), scratch()];
  const [whole, merged] = ['whole', 'merged'].map((kind) =>
    join(scratch(), kind, name).replace(`${kind}/a.`, `${kind}.`),
  );
  await convertPoints(tiles, { output: whole });
  const parts = shares.map((share) => join(folder, `${share}`, name).replace(`${share}/a.`, `${share}.`));
  for (const [at, share] of shares.entries()) await convertPoints(tiles, { output: parts[at], subset: `${share}/3` });
  await mergePointShares(parts, { output: merged });
  return [whole, merged];
}

it('shares of a COPC merge to the bytes of one run', async () => {
  const [whole, merged] = (await inShares('a.copc.laz', [3, 1, 2])).map((path) => readFileSync(path));
  expect(merged.equals(whole)).toBe(true);
});

it('shares of an EPT merge to the points of one run', async () => {
  expect((await diffInputs(...(await inShares('ept.json', [1, 2, 3])))).same).toBe(true);
});

it('a missing share is named', async () => {
  await expect(inShares('a.copc.laz', [1, 3])).rejects.toThrow(/\b2\b.*missing|missing.*\b2\b/);
});

it('Slurm keeps a throttle for the array alone', async () => {
  const cwd = scratch();
  await cutIntoFiles(RAW, 2, cwd);
  const line = 'convert part0.laz part1.laz -o all.copc.laz --slurm 4 --dry-run --sbatch=--array=%2';
  expect(
    pointbinOk(line.split(' '), { cwd })
      .stdout.match(/--array=\S+/g)
      .map((flag) => flag.replaceAll("'", '')),
  ).toEqual(['--array=1-4%2']);
});
