import { PointbinError } from '../base/errors.ts';
import type { Option, OptionTable } from '../base/options/table.ts';
import { AS_FLAG, flagOf, respell } from '../terminal/spelling.ts';
import { readConfig } from './config-file.ts';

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

export type Parsed = { help: string } | { inputs: string[]; options: Record<string, unknown> };

/** Parses a command line, taking options and `--config` files in the order given. */
export async function parseArguments(syntax: Syntax, argv: readonly string[]): Promise<Parsed> {
  const { Command, CommanderError, Option: Flag } = await import('commander');

  const options: Record<string, unknown> = {};
  // A repeating option adds to its own earlier uses, but replaces what a config file said.
  const typed = new Set<string>();
  let configInputs: string[] = [];
  let help = '';

  const take = (key: string, spec: Option, text: string | undefined): void => {
    if (key === 'config') {
      const config = readConfig(text as string, syntax.options);
      configInputs = config.inputs ?? configInputs;
      Object.assign(options, config.options);
      for (const replaced of Object.keys(config.options)) typed.delete(replaced);
      return;
    }
    const value = text === undefined ? true : (spec.parse?.(text, flagOf(key)) ?? text);
    options[key] = spec.repeats ? [...(typed.has(key) ? (options[key] as unknown[]) : []), value] : value;
    typed.add(key);
  };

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
      program.addOption(entry).on(`option:${entry.name()}`, (text) => take(key, spec, text));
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
  return { inputs: program.args.length > 0 ? program.args : configInputs, options };
}
