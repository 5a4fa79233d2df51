import { recordedCommand } from '../../base/command-line.ts';
import { number } from '../../base/options/text.ts';
import { type Run, withRun } from '../../base/run.ts';
import type { RasterOutputOptions } from '../../jobs/grids/options.ts';
import type { Executable } from '../../terminal/executable.ts';
import { AS_FLAG, type Spelling } from '../../terminal/spelling.ts';
import type { Terminal } from '../../terminal/terminal.ts';
import { asksForHelp, parseGrassArguments } from './parser.ts';
import { between, type GrassOptions, type GrassSyntax, integer, type OptionValues } from './syntax.ts';

/** Every command takes these, unless it has its own of the same name. */
const COMMON_OPTIONS = {
  region: { description: 'work in this region file or saved region, not the current one', added: true },
  workers: { description: 'threads; by default one per core', parse: integer, added: true },
  memory: { description: "memory budget in MB; by default a quarter of the machine's", parse: number, added: true },
  percent: { description: 'share of the rows to bin in one pass', parse: between(1, 100), added: true },
  tmp: { description: 'folder for temporary files; by default TMPDIR', added: true },
} as const satisfies GrassOptions;

/** One call of a command. It serves as the options of what the command writes. */
export interface GrassCall<Options extends GrassOptions = Record<never, never>, Flag extends string = never>
  extends RasterOutputOptions {
  readonly options: OptionValues<Options> & OptionValues<typeof COMMON_OPTIONS>;
  readonly flags: Readonly<Record<Flag, boolean>>;
  /** The keys of the options that were typed. */
  readonly given: ReadonlySet<string>;
  /** With dashes. */
  readonly name: string;
  readonly terminal: Terminal;
  readonly run: Run;
  /** The command as it was typed, for the history of a map. */
  readonly commandLine: string;
}

export interface GrassCommandSpec<Options extends GrassOptions, Flag extends string>
  extends GrassSyntax<Options, Flag> {
  run(call: GrassCall<Options, Flag>): Promise<void>;
}

/** For options that GRASS passes over in silence, though whoever typed them expects an effect. */
export function warnUnused({ given, run }: GrassCall, keys: readonly string[], reason: string): void {
  for (const key of keys) if (given.has(key)) run.warn(`${key}= does nothing ${reason}`);
}

function spellingOf({ options }: GrassSyntax): Spelling {
  return (option, value) => {
    const key = option.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
    return key in options ? `${key}=${value ?? ''}` : AS_FLAG(option, value);
  };
}

/** A command with GRASS's `key=value` syntax. */
export function defineGrassCommand<const Options extends GrassOptions, Flag extends string>(
  spec: GrassCommandSpec<Options, Flag>,
): Executable {
  const common = Object.entries(COMMON_OPTIONS).filter(([key]) => !(key in spec.options));
  const syntax: GrassSyntax = { ...spec, options: { ...spec.options, ...Object.fromEntries(common) } };
  const keys = Object.keys(syntax.options).map((key) => `${key}=`);
  return {
    optionNames: [...keys, ...Object.keys(spec.flags).map((letter) => `-${letter}`)],
    async run(argv, terminal) {
      if (asksForHelp(syntax, argv)) return terminal.print((await import('./help.ts')).grassHelp(syntax));
      terminal.spelling = spellingOf(syntax);
      const parsed = parseGrassArguments(syntax, argv, (message) => terminal.warn(message));
      const { options, flags, given } = parsed as unknown as GrassCall<Options, Flag>;
      terminal.verbose = parsed.switches.has('verbose');
      terminal.quiet = parsed.switches.has('quiet') || (!terminal.verbose && Number(process.env.GRASS_VERBOSE) <= 0);
      const overwrite = parsed.switches.has('overwrite') || Number(process.env.GRASS_OVERWRITE) > 0;
      const commandLine = recordedCommand([spec.name, ...argv]);
      const { workers, memory, tmp }: OptionValues<typeof COMMON_OPTIONS> = options;
      await withRun({ workers, memory, tmp, ...terminal.hooks }, (run) =>
        spec.run({ name: spec.name, options, flags, given, overwrite, terminal, run, commandLine }),
      );
    },
  };
}
