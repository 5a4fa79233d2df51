import { constants } from 'node:os';
import { PointbinError } from '../base/errors.ts';
import { version } from '../base/version.ts';
import { GRASS_COMMANDS } from '../grass/commands.ts';
import type { CommandEntry } from '../terminal/executable.ts';
import { Terminal } from '../terminal/terminal.ts';
import { COMMANDS } from './commands.ts';

/** How long a cancelled job has to tidy up. */
const GRACE_MS = 5000;

function overview(): string {
  const list = (table: Readonly<Record<string, CommandEntry>>): string =>
    Object.entries(table)
      .map(([name, { summary }]) => `  ${name.padEnd(14)}${summary}\n`)
      .join('');
  return `Usage: pointbin COMMAND [options]

Makes terrain, canopy and grids of per-cell statistics from point clouds, and
classifies, converts, publishes and shows them.

Examples:
  pointbin dtm raw/ -o terrain.tif -o terrain.png
  pointbin grid tiles/ -o metrics.tif --resolution 10 --method max,p95,n
  pointbin convert tiles/ -o survey.copc.laz
  pointbin view survey.copc.laz

Commands:
${list(COMMANDS)}
GRASS-named commands (each is also an executable):
${list(GRASS_COMMANDS)}
"pointbin COMMAND --help" describes a command, and "pointbin --version" prints the version.
`;
}

async function dispatch([first, ...rest]: readonly string[], terminal: Terminal): Promise<void> {
  if (first === 'help' && rest.length > 0) return dispatch([rest[0], '--help'], terminal);
  if (first === undefined || ['help', '--help', '-h'].includes(first)) return terminal.print(overview());
  if (first === '--version' || first === '-V') return terminal.print(`${version()}\n`);
  const name = first.replaceAll('.', '-');
  const table = [COMMANDS, GRASS_COMMANDS].find((commands) => Object.hasOwn(commands, name));
  if (!table) {
    const known = Object.keys(COMMANDS).join(', ');
    throw new PointbinError('BAD_OPTION', `unknown command "${first}"; use ${known}, or see pointbin --help`);
  }
  terminal.shouts = table === GRASS_COMMANDS;
  const { command } = await table[name].load();
  await command.run(rest, terminal);
}

function isClosedPipe(error: unknown): boolean {
  return error instanceof Error && (error.cause as NodeJS.ErrnoException | undefined)?.code === 'EPIPE';
}

/** Runs a command line and sets the exit status. */
export async function main(argv: readonly string[]): Promise<void> {
  const cancel = new AbortController();
  const terminal = new Terminal(cancel.signal);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    // Once only, so that a second signal ends the process at once.
    process.once(signal, () => {
      process.exitCode = 128 + constants.signals[signal];
      cancel.abort();
      setTimeout(() => process.kill(process.pid, signal), GRACE_MS).unref();
    });
  }
  try {
    await dispatch(argv, terminal);
  } catch (error) {
    if (cancel.signal.aborted || isClosedPipe(error)) return;
    terminal.fail(error);
    process.exitCode ??= 1;
  } finally {
    terminal.close();
  }
}
