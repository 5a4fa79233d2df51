import { badOption } from '../../base/errors.ts';
import { redescribe } from '../../raster/legend/edit.ts';
import { readRuleText } from '../legend/rule-lines.ts';
import { type MapReader, withMaps } from '../maps/read-maps.ts';
import { writeText } from '../maps/text-output.ts';
import { defineGrassCommand, type GrassCall } from '../syntax/command.ts';
import type { GrassOptions } from '../syntax/syntax.ts';

const FLAGS = {
  b: 'remove the semantic label',
  s: 'accepted and not needed: statistics are never kept out of date',
} as const;

const OPTIONS = {
  map: { description: 'the raster', required: true },
  title: { description: 'its title' },
  history: { description: 'a line to add to its history' },
  units: { description: 'the unit of its values' },
  vdatum: { description: 'its vertical datum, as a note' },
  source1: { description: 'its source' },
  source2: { description: 'a second line of that' },
  description: { description: 'a description or keywords' },
  raster: { description: 'copy the labels of this raster' },
  loadhistory: { description: 'a file whose lines replace the history' },
  savehistory: { description: 'a file to write the history to' },
  semantic_label: { description: 'what it shows, such as S2_8A' },
} as const satisfies GrassOptions;

/** Each is kept in the metadata under its own name. */
const NOTES = ['title', 'vdatum', 'source1', 'source2', 'description', 'semantic_label'] as const;

async function describe(call: GrassCall<typeof OPTIONS, keyof typeof FLAGS>, maps: MapReader): Promise<void> {
  const { options, flags, run } = call;
  if (flags.b && options.semantic_label !== undefined) throw badOption('give -b or semantic_label=, not both');
  const { path, band, raster } = await maps.stored(options.map, false);
  const { command, history } = raster.metadata;
  const metadata: Record<string, string> = flags.b ? { semantic_label: '' } : {};
  for (const key of NOTES) if (options[key] !== undefined) metadata[key] = options[key];
  if (options.loadhistory !== undefined) metadata.history = (await readRuleText(options.loadhistory, run))[0].trim();
  if (options.history) metadata.history = [metadata.history ?? history, options.history].filter(Boolean).join('\n');
  const legend = {
    ...(options.units !== undefined && { unit: options.units }),
    ...(options.raster !== undefined && { labels: (await maps.raster(options.raster)).bands[0].labels ?? {} }),
  };
  const changes = Object.keys({ ...metadata, ...legend }).length > 0;
  if (options.savehistory !== undefined) {
    await writeText(
      call,
      options.savehistory,
      [command, history].flatMap((text) => (text ? `${text}\n` : [])),
      maps.paths,
    );
  } else if (!changes && !flags.s) throw badOption('give something to change, such as title= or units=');
  if (changes) await redescribe(path, band, { ...legend, metadata }, run.warn);
}

export const command = defineGrassCommand({
  name: 'r-support',
  description: "Sets a raster's title, units and notes.",
  flags: FLAGS,
  options: OPTIONS,
  examples: ['r-support dem title="Bare earth, 2024" units=metre'],
  run: (call) => withMaps(call.run, (maps) => describe(call, maps)),
});
