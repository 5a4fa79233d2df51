import type { Raster } from '../../raster/raster.ts';
import { summarize } from '../../raster/univar/univar.ts';
import { printable } from '../../terminal/terminal.ts';
import type { GrassCall } from '../syntax/command.ts';
import * as info from './map-info.ts';

export const INFO_FLAGS = {
  g: 'print the grid as key=value lines',
  r: 'print the range as key=value lines',
  h: 'print the history',
} as const;

export async function printMapInfo(
  call: GrassCall,
  name: string,
  raster: Raster,
  flags: Readonly<Record<string, boolean>>,
): Promise<void> {
  const isChosen = Object.values(flags).includes(true);
  const summary = flags.r || flags.s || !isChosen ? await summarize(raster, call.run) : undefined;
  const facts = [
    flags.g && info.gridFacts(raster),
    summary && isChosen && info.rangeFacts(raster, summary),
    summary && flags.s && info.statisticFacts(summary),
    flags.e && info.metadataFacts(name, raster),
  ];
  const chosen = [...info.shellLines(Object.assign({}, ...facts)), ...(flags.h ? info.historyLines(raster) : [])];
  const lines = summary && !isChosen ? info.reportLines(name, raster, summary) : chosen;
  await call.terminal.print(lines.map((line) => `${printable(line)}\n`).join(''));
}
