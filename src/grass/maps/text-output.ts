import { checkOutput, writeOutputs } from '../../base/output-file.ts';
import type { GrassCall } from '../syntax/command.ts';

/** Writes to the file `output`, or to stdout if that is "-" or not given. */
export async function writeText(
  call: GrassCall,
  output: string | undefined,
  pieces: Iterable<string> | AsyncIterable<string>,
  inputs: readonly string[] = [],
): Promise<void> {
  const path = output === '-' ? undefined : output;
  if (path !== undefined) checkOutput(path, call, inputs);
  await writeOutputs(call, async (create) => {
    const file = path === undefined ? undefined : create(path);
    for await (const piece of pieces) await (file ? file.write(piece) : call.terminal.print(piece));
  });
}
