import { plural } from '../base/format.ts';
import type { Submission } from '../jobs/cluster/submit.ts';
import { printJson } from '../terminal/summary.ts';
import type { Terminal } from '../terminal/terminal.ts';

export async function reportSubmission(
  { preview, ...submission }: Submission,
  { slurm = 0, wait, json }: { slurm?: number; wait?: boolean; json?: boolean },
  terminal: Terminal,
): Promise<void> {
  if (preview !== undefined) return terminal.print(preview);
  const { folder, submitted, jobs, hasMerge, notes } = submission;
  const what = `${submitted.length} of ${plural(slurm, 'share')}${hasMerge ? ' and the merge' : ''}`;
  terminal.say(
    ...notes,
    jobs.length === 0
      ? `all shares are done; to run them again, delete ${folder}`
      : `${wait ? 'ran' : 'submitted'} ${what} as job ${jobs.join(' and ')}; shares and logs are in ${folder}`,
  );
  if (json) await printJson(submission, terminal);
}
