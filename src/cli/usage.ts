// The whole syntax of a command line, its help, and the messages about its mistakes.
import { Command, CommanderError, Option as Flag } from 'commander';
import { PointbinError } from '../base/errors.ts';
import type { OptionTable } from '../base/options/table.ts';
import { AS_FLAG, flagOf, respell } from '../terminal/spelling.ts';

export interface Syntax {
  readonly name: string;
  readonly description: string;
  /** What the arguments are. */
  readonly inputs: string;
  /** The help shows them under their headings, each where it first comes. */
  readonly options: OptionTable;
  /** More help, after the options. */
  readonly notes?: () => string;
  readonly examples: readonly string[];
}

/** Passes each option to `take`, and returns the inputs. */
export function parseInFull(
  syntax: Syntax,
  argv: readonly string[],
  take: (key: string, text: string | undefined) => void,
): { help: string } | { inputs: string[] } {
  let help = '';
  const program = new Command(`pointbin ${syntax.name}`)
    .description(syntax.description)
    .usage('INPUT... [options]')
    .argument('[INPUT...]', syntax.inputs)
    .addHelpText('after', () => `${syntax.notes?.() ?? ''}\nExamples:\n  ${syntax.examples.join('\n  ')}`)
    .configureOutput({ writeOut: (text) => (help += text), writeErr: () => undefined })
    .exitOverride();
  const entries = Object.entries(syntax.options);
  for (const heading of new Set(entries.map(([, spec]) => spec.heading))) {
    program.optionsGroup(`${heading ?? 'Options'}:`);
    for (const [key, spec] of entries.filter(([, any]) => any.heading === heading)) {
      const typing = `${spec.short ? `-${spec.short}, ` : ''}${flagOf(key)}${spec.placeholder ? ` <${spec.placeholder}>` : ''}`;
      const entry = new Flag(typing, respell(spec.help, AS_FLAG));
      program.addOption(entry).on(`option:${entry.name()}`, (text) => take(key, text));
    }
  }
  program.helpOption('-h, --help', 'show this help');

  try {
    program.parse(argv, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return { help };
    const reason = error.message.replace(/^error: /, '');
    throw new PointbinError('BAD_OPTION', `${reason}; see pointbin ${syntax.name} --help`);
  }
  return { inputs: program.args };
}
