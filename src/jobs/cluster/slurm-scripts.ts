// The scripts of a Slurm job. Whatever a user typed is in the JSON file or in single quotes, so no shell reads it.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { distUrl } from '../../base/assets.ts';
import { shellWord } from '../../base/shell.ts';

export interface SlurmLayout {
  readonly folder: string;
  readonly shares: number;
  /** What follows a share's number in the name of its file. */
  readonly ending: string;
}

export function sharePath({ folder, ending }: SlurmLayout, index: number): string {
  return join(folder, `share-${index}${ending}`);
}

const TASK = '"$SLURM_ARRAY_TASK_ID"';

function script(name: string, log: string, line: string): string {
  return `#!/bin/sh
#SBATCH --job-name=pointbin-${name}
#SBATCH --output=${log}
cd ${shellWord(process.cwd())} || exit 1
${line}
`;
}

function pointbin(words: readonly string[]): string {
  return [process.execPath, fileURLToPath(distUrl('../bin/pointbin.js')), ...words].map(shellWord).join(' ');
}

function shareCommand({ folder, shares }: SlurmLayout, command: string): string {
  return `${pointbin([command, '--config', join(folder, 'job.json')])} --subset ${TASK}/${shares}`;
}

function ownFile({ folder, ending }: SlurmLayout): string {
  return `${shellWord(folder)}/share-${TASK}${ending}`;
}

/** For a share that is merged. */
export function shareScript(layout: SlurmLayout, command: string): string {
  return script(
    'share',
    'share-%a.log',
    `exec ${shareCommand(layout, command)} --overwrite --output ${ownFile(layout)}`,
  );
}

/** For a share that writes outputs of the job itself. Its file is its summary, which it prints when those are whole. */
export function summaryScript(layout: SlurmLayout, command: string): string {
  return script('share', 'share-%a.log', `exec ${shareCommand(layout, command)} --json >${ownFile(layout)}`);
}

export interface MergeSettings {
  readonly output?: string | readonly string[];
  readonly cog?: boolean;
  readonly overwrite?: boolean;
  readonly memory?: number;
  readonly tmp?: string;
  readonly workers?: number;
}

export function mergeScript({ folder }: SlurmLayout, settings: MergeSettings): string {
  const { output = [], cog, overwrite, memory, tmp, workers } = settings;
  const options = [
    ...[output].flat().map((path) => `--output=${path}`),
    ...Object.entries({ cog, overwrite }).flatMap(([name, isSet]) => (isSet ? `--${name}` : [])),
    ...Object.entries({ memory, tmp, workers }).flatMap(([name, value]) =>
      value === undefined ? [] : `--${name}=${value}`,
    ),
  ];
  return script('merge', 'merge.log', `exec ${pointbin(['merge', folder, ...options])}`);
}
