import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { binPoints, mergeShares, readGrid } from '../../src/index.ts';
import { cellsOf } from '../support/clouds.js';
import { pointbinOk, sample, scratch } from '../support/helpers.js';

const INPUT = sample('format1.las');

async function shares(count, options = {}) {
  const folder = scratch();
  const paths = Array.from({ length: count }, (_, at) => join(folder, `${at + 1}.tif`));
  for (const [at, output] of paths.entries())
    await binPoints(INPUT, { resolution: 50, ...options, subset: `${at + 1}/${count}`, output });
  return paths;
}

const merge = (paths) => mergeShares(paths, { output: join(scratch(), 'merged.tif') });

describe('merge', () => {
  it('joins more shares than there are rows', async () => {
    const { outputs } = await merge((await shares(9)).toReversed());
    expect(cellsOf(await readGrid(outputs[0]))).toEqual(
      cellsOf(await binPoints(INPUT, { resolution: 50, type: 'float32' })),
    );
  });

  it('refuses missing, repeated and mismatched shares by name', async () => {
    const [ours, theirs] = [await shares(3), await shares(3, { classFilter: 2 })];
    await expect(merge([ours[0], ours[2]])).rejects.toThrow(/a share is missing .*: 2\/3/);
    await expect(merge([...ours, ours[1]])).rejects.toThrow(`${ours[1]}: repeats share 2/3`);
    await expect(merge([ours[0], theirs[1], ours[2]])).rejects.toThrow(`${theirs[1]}: is a share of another job`);
  });
});

describe('--slurm --dry-run', () => {
  it('prints scripts in which file names are plain text, and writes nothing', () => {
    const cwd = scratch();
    copyFileSync(INPUT, join(cwd, 'a $(b) "c".las'));
    const args = [
      'grid',
      'a $(b) "c".las',
      '-o',
      "it's $HOME.tif",
      '--slurm',
      '4',
      '--sbatch',
      '-p big --comment "x y"',
      '--dry-run',
    ];
    const { stdout } = pointbinOk(args, { cwd });
    expect(stdout).toContain(String.raw`'--output=it'\''s $HOME.tif'`);
    expect(stdout).toContain("sbatch --parsable -p big --comment 'x y' --array=1-4 share.sh");
    expect(stdout).toContain('--dependency=afterok:');
    expect(readdirSync(cwd)).toHaveLength(1);
  });
});
