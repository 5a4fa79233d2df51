import { openBytes } from '../../base/bytes/open.ts';
import { chunksOf } from '../../base/bytes/stream.ts';
import { PointbinError } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/format.ts';
import type { Run } from '../../base/run.ts';
import { decodeText } from '../../base/text-file.ts';

export interface RuleLine {
  readonly text: string;
  refuse(problem: string): never;
}

const LARGEST = 16 * MEGABYTE;

/** The lines that say something, up to one that says "end". */
export function ruleLinesOf(text: string, name: string): RuleLine[] {
  const lines = text.split('\n').map((line, at) => ({
    text: line.replace(/^\s+/, ''),
    refuse(problem: string): never {
      throw new PointbinError('BAD_DATA', `${name}: line ${at + 1}: ${problem}`);
    },
  }));
  const end = lines.findIndex((line) => /^end\s*$/i.test(line.text));
  return lines.slice(0, end < 0 ? undefined : end).filter((line) => !/^(#|[\s,;]*$)/.test(line.text));
}

/** The text of a file, or of standard input for "-", and its name. */
export async function readRuleText(path: string, run: Run): Promise<[text: string, name: string]> {
  const source = await openBytes(path, { ...run, options: {} });
  try {
    const chunks: Uint8Array[] = [];
    for await (const chunk of chunksOf(source)) {
      if (chunks.push(chunk) * chunks[0].length <= LARGEST) continue;
      throw new PointbinError('LIMIT', `${source.name}: is over ${LARGEST / MEGABYTE} MB; is it the right file?`);
    }
    return [decodeText(Buffer.concat(chunks)), source.name];
  } finally {
    await source.close();
  }
}
