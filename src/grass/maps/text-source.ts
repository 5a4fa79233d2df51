import { fileChunks } from '../../raster/ascii/read.ts';

/** The bytes and the name of `input=`, where "-" is standard input. */
export function textSource(input: string): [chunks: AsyncIterable<Uint8Array>, name: string] {
  return input === '-' ? [process.stdin, 'standard input'] : [fileChunks(input), input];
}
