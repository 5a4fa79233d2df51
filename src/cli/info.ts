import { flag, group } from '../base/options/table.ts';
import { DESCRIBE_OPTIONS, type DescribeOptions, describeInputs } from '../jobs/info/describe.ts';
import { infoText } from '../terminal/info-text.ts';
import { printJson } from '../terminal/summary.ts';
import { defineCommand } from './command.ts';
import { POINT_INPUTS } from './shared-options.ts';

export const command = defineCommand<DescribeOptions & { json?: boolean }>({
  name: 'info',
  description: 'Describes point clouds, rasters and volumes.',
  inputs: `rasters, volumes, or ${POINT_INPUTS}`,
  options: {
    ...DESCRIBE_OPTIONS,
    ...group('Output', { json: flag('print an object for one input, and an array of them for several') }),
  },
  examples: ['pointbin info survey.laz', 'pointbin info --scan --json survey.laz', 'pointbin info dtm.tif'],
  async run(inputs, options, terminal) {
    const infos = await describeInputs(inputs, options);
    await (options.json ? printJson(infos.length === 1 ? infos[0] : infos, terminal) : terminal.print(infoText(infos)));
  },
});
