import { badOption } from '../base/errors.ts';
import { formatCount, plural } from '../base/format.ts';
import { MERGE_OPTIONS, type MergeOptions, mergeShares } from '../jobs/cluster/merge.ts';
import { octreeFormatOf } from '../jobs/convert/output.ts';
import { printJson } from '../terminal/summary.ts';
import { defineCommand } from './command.ts';
import { JSON_OPTIONS } from './shared-options.ts';

export const command = defineCommand<MergeOptions & { json?: boolean }>({
  name: 'merge',
  description:
    'Joins the shares that --subset K/N wrote into the raster, volume, COPC or EPT that one run would have made.',
  inputs: 'all shares of one job, in any order: files, folders or quoted globs',
  options: { ...MERGE_OPTIONS, ...JSON_OPTIONS },
  examples: ['pointbin merge shares/*.tif -o county.tif --cog', 'pointbin merge shares/ -o county.copc.laz'],
  async run(inputs, options, terminal) {
    const outputs = [options.output ?? []].flat();
    if (outputs.some(octreeFormatOf)) {
      if (outputs.length > 1) throw badOption('shares of points merge into one output; give one');
      const { mergePointShares } = await import('../jobs/cluster/merge-points.ts');
      const summary = await mergePointShares(inputs, { ...options, output: outputs[0] });
      terminal.say(`merged ${plural(summary.shares, 'share')} into ${outputs[0]}: ${plural(summary.points, 'point')}`);
      return options.json ? printJson(summary, terminal) : undefined;
    }
    const result = await mergeShares(inputs, options);
    const { cols, rows, levels } = result.region;
    const size = [cols, rows, ...(levels > 1 ? [levels] : [])].map(formatCount).join(' x ');
    terminal.say(`merged ${plural(result.shares, 'share')} into ${result.outputs.join(', ')}: ${size} cells`);
    if (options.json) await printJson(result, terminal);
  },
});
