import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, extname, join } from 'node:path';
import { onFile } from '../base/errors.ts';
import { VIEW_OPTIONS, type ViewOptions, writeView } from '../view/write-view.ts';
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

export const command = defineCommand<Partial<ViewOptions>>({
  name: 'view',
  description:
    'Writes one self-contained page that shows a raster, a volume or points, and opens it if there is a display.',
  inputs: `a raster, a volume, or ${POINT_INPUTS}`,
  options: VIEW_OPTIONS,
  examples: ['pointbin view chm.tif', 'pointbin view survey.copc.laz -o survey.html'],
  async run(inputs, options, terminal) {
    const opens = options.output === undefined && hasDisplay();
    const output = options.output ?? defaultOutput(inputs[0], opens, options.tmp);
    const { notes } = await writeView(inputs, { ...options, output });
    const isOpen = opens && (await openPage(output));
    terminal.say(...notes, `${output}: ${isOpen ? 'opened in the browser' : 'open it in a browser'}`);
  },
});
