import { recordedCommand } from '../base/command-line.ts';
import { PointbinError } from '../base/errors.ts';
import { flag, group, option } from '../base/options/table.ts';
import { TEXT } from '../base/options/types.ts';
import type { Executable } from '../terminal/executable.ts';
import { flagOf } from '../terminal/spelling.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { parseArguments, type Syntax } from './arguments.ts';

export interface CommandSpec<Options> extends Syntax {
  /** There is at least one input. `options` holds those given, the terminal's hooks, and the `command` to record. */
  run(inputs: string[], options: Options, terminal: Terminal): Promise<void>;
}

const COMMON_OPTIONS = group('General', {
  config: option('FILE', TEXT, 'read options from a JSON file; later options and files win'),
  quiet: flag('no progress and no summary', { short: 'q' }),
  verbose: flag('say more, and show the stack of an error'),
});

/** A command that takes the options of a table in kebab-case. */
export function defineCommand<Options>(spec: CommandSpec<Options>): Executable {
  const table = { ...spec.options, ...COMMON_OPTIONS };
  return {
    optionNames: Object.keys(table).map(flagOf),
    async run(argv, terminal) {
      const parsed = await parseArguments({ ...spec, options: table }, argv);
      if ('help' in parsed) return terminal.print(parsed.help);
      const { quiet, verbose, ...options } = parsed.options;
      terminal.quiet = quiet === true;
      terminal.verbose = verbose === true;
      if (parsed.inputs.length === 0) {
        throw new PointbinError('BAD_OPTION', `no input was given; for example: ${spec.examples[0]}`);
      }
      const command = recordedCommand(['pointbin', spec.name, ...argv]);
      await spec.run(parsed.inputs, { ...options, ...terminal.hooks, command } as Options, terminal);
    },
  };
}
