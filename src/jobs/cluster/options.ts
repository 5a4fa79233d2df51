import { flag, group, option } from '../../base/options/table.ts';
import { TEXT, wholeFrom } from '../../base/options/types.ts';

const OF_SLURM = { needs: ['slurm'] };

export const SUBSET_OPTIONS = group('Cluster', {
  subset: option('K/N', TEXT, 'compute only share K of N'),
});

export const SLURM_OPTIONS = group('Cluster', {
  slurm: option('N', wholeFrom(1), 'submit N shares, and any merge, to Slurm'),
  sbatch: option('ARGS', TEXT, "more arguments for sbatch, such as '-p big -c 8 --array=%8'", OF_SLURM),
  wait: flag('return when the Slurm jobs have ended', OF_SLURM),
  dryRun: flag('print the Slurm scripts and submit nothing', OF_SLURM),
});
