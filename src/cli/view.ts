import { once } from 'node:events';
import { existsSync, mkdtempSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, extname, join, resolve } from 'node:path';
import { onFile } from '../base/errors.ts';
import { checkOptions } from '../base/options/table.ts';
import { isGridFile } from '../jobs/info/describe.ts';
import type { Terminal } from '../terminal/terminal.ts';
import {
  optionsIn,
  SERVE_OPTIONS,
  type ServeOptions,
  VIEW_COMMAND_OPTIONS,
  type ViewOptions,
} from '../view/options.ts';
import { writeView } from '../view/write-view.ts';
import { defineCommand } from './command.ts';
import { hasDisplay, openPage } from './open-page.ts';
import { POINT_INPUTS } from './shared-options.ts';

/** A page to open is temporary. Without a display it goes to the working folder, where it can be found. */
function defaultOutput(input: string, opens: boolean, tmp = tmpdir()): string {
  const file = basename(input.replace(/[?#].*/s, ''));
  const name = `${basename(file, extname(file))
    .replace(/[^\p{L}\p{N}._+-]/gu, '_')
    .replace(/^[.-]*$/, 'view')}.html`;
  return opens
    ? join(
        onFile(tmp, () => mkdtempSync(join(tmp, 'pointbin-view-'))),
        name,
      )
    : name;
}

type CommandOptions = Partial<ViewOptions> & ServeOptions;

/** Only a person at a terminal can stop a server, so a script gets one only by asking. */
function shouldServe(inputs: string[], options: CommandOptions): boolean {
  if (options.port !== undefined) return true;
  if ((options.output ?? options.resolution) !== undefined || !(process.stdout.isTTY && process.stderr.isTTY))
    return false;
  const [path] = inputs;
  return inputs.length > 1 || !(existsSync(path) && statSync(path).isFile() && isGridFile({ path }));
}

async function serve(inputs: string[], options: CommandOptions, terminal: Terminal): Promise<void> {
  const { serveView } = await import('../view/serve-view.ts');
  const viewer = await serveView(inputs, { ...optionsIn(SERVE_OPTIONS, options), ...terminal.hooks });
  try {
    await terminal.print(`${viewer.url}\n`);
    const isOpen = hasDisplay() && (await openPage(viewer.url));
    terminal.say(`${isOpen ? 'Opened in the browser' : 'Open this address in a browser'}; Ctrl-C stops the server.`);
    await viewer.complete;
    terminal.close();
    if (!terminal.signal.aborted) await once(terminal.signal, 'abort');
  } finally {
    await viewer.close();
  }
}

async function write(inputs: string[], options: CommandOptions, terminal: Terminal): Promise<void> {
  const opens = options.output === undefined && hasDisplay();
  const output = options.output ?? defaultOutput(inputs[0], opens, options.tmp);
  const { notes } = await writeView(inputs, { ...options, output });
  const isOpen = opens && (await openPage(resolve(output)));
  terminal.say(...notes, `${output}: ${isOpen ? 'opened in the browser' : 'open it in a browser'}`);
}

export const command = defineCommand<CommandOptions>({
  name: 'view',
  description:
    'Shows points, a raster or a volume in a browser. At a terminal, points stream from a local server; ' +
    'otherwise one self-contained page is written.',
  inputs: `a raster or a volume, ${POINT_INPUTS}; or both`,
  options: VIEW_COMMAND_OPTIONS,
  examples: [
    'pointbin view survey.copc.laz',
    'pointbin view raw.laz --classify ground',
    'pointbin view tiles/ terrain.tif --port 8080',
    'pointbin view chm.tif -o chm.html',
  ],
  async run(inputs, options, terminal) {
    checkOptions(VIEW_COMMAND_OPTIONS, options);
    await (shouldServe(inputs, options) ? serve : write)(inputs, options, terminal);
  },
});
