// The files of a Slurm job. Whatever a user typed is in the JSON file or in single quotes, so no shell reads it.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { distUrl } from '../../base/assets.ts';
import { shellWord } from '../../base/shell.ts';

export interface SlurmLayout {
  /** Holds the scripts, the logs and the shares. */
  readonly folder: string;
  readonly shares: number;
}

export function sharePath({ folder }: SlurmLayout, index: number): string {
  return join(folder, `share-${index}.tif`);
}

function script(name: string, log: string, words: readonly string[], more = ''): string {
  const launcher = [process.execPath, fileURLToPath(distUrl('../bin/pointbin.js'))];
  return `#!/bin/sh
#SBATCH --job-name=pointbin-${name}
#SBATCH --output=${log}
cd ${shellWord(process.cwd())} || exit 1
exec ${[...launcher, ...words].map(shellWord).join(' ')}${more}
`;
}

export function shareScript(layout: SlurmLayout, command: string): string {
  const words = [command, '--config', join(layout.folder, 'job.json'), '--overwrite'];
  const task = `"$SLURM_ARRAY_TASK_ID"`;
  return script(
    'share',
    'share-%a.log',
    words,
    ` --subset ${task}/${layout.shares} --output ${shellWord(layout.folder)}/share-${task}.tif`,
  );
}

export function mergeScript(layout: SlurmLayout, options: readonly string[]): string {
  return script('merge', 'merge.log', ['merge', layout.folder, ...options]);
}
