import { badOption } from '../base/errors.ts';
import { flag, group } from '../base/options/table.ts';
import { diffInputs } from '../jobs/diff/diff.ts';
import { DIFF_OPTIONS, type DiffOptions } from '../jobs/diff/options.ts';
import { diffText } from '../terminal/diff-text.ts';
import type { Executable } from '../terminal/executable.ts';
import { printJson } from '../terminal/summary.ts';
import { defineCommand } from './command.ts';

const DIFFERENT = 1;
const TROUBLE = 2;

const diff = defineCommand<DiffOptions & { json?: boolean }>({
  name: 'diff',
  description: 'Compares two point clouds, or two rasters. Exits with 0 for same, 1 for different and 2 for trouble.',
  inputs: 'two clouds (each a file, folder, quoted pattern or URL), or two rasters or volumes',
  options: { ...DIFF_OPTIONS, ...group('Comparing', { json: flag('print the comparison as JSON') }) },
  examples: [
    'pointbin diff before.laz after.laz',
    'pointbin diff survey.laz tiles/ --unordered --fields x,y,z --tolerance 0.001',
    'pointbin diff old.tif new.tif --tolerance 0.01',
  ],
  async run(inputs, options, terminal) {
    if (inputs.length !== 2)
      throw badOption(
        `give two inputs, not ${inputs.length}; for many files as one, give their folder or quote a pattern`,
      );
    const comparison = await diffInputs(inputs[0], inputs[1], options);
    if (options.json) await printJson(comparison, terminal);
    else if (comparison.same) terminal.say('no differences');
    else if (!terminal.quiet) await terminal.print(diffText(comparison));
    if (!comparison.same) process.exitCode = DIFFERENT;
  },
});

export const command: Executable = {
  ...diff,
  run: (argv, terminal) =>
    diff.run(argv, terminal).catch((error) => {
      process.exitCode ??= TROUBLE;
      throw error;
    }),
};
