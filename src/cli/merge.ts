import { formatCount, plural } from '../base/format.ts';
import { MERGE_OPTIONS, type MergeOptions, mergeShares } from '../jobs/cluster/merge.ts';
import { printJson } from '../terminal/summary.ts';
import { defineCommand } from './command.ts';
import { JSON_OPTIONS } from './shared-options.ts';

export const command = defineCommand<MergeOptions & { json?: boolean }>({
  name: 'merge',
  description: 'Joins the shares that --subset K/N wrote into the raster or volume that one run would have made.',
  inputs: 'all shares of one job, in any order: files, folders or quoted globs',
  options: { ...MERGE_OPTIONS, ...JSON_OPTIONS },
  examples: ['pointbin merge shares/*.tif -o county.tif --cog'],
  async run(inputs, options, terminal) {
    const result = await mergeShares(inputs, options);
    const { cols, rows, levels } = result.region;
    const size = [cols, rows, ...(levels > 1 ? [levels] : [])].map(formatCount).join(' x ');
    terminal.say(`merged ${plural(result.shares, 'share')} into ${result.outputs.join(', ')}: ${size} cells`);
    if (options.json) await printJson(result, terminal);
  },
});
