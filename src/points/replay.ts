import { deserialize, serialize } from 'node:v8';
import { TempFile } from '../base/spill/temp-file.ts';
import type { Part, PointSource } from './source.ts';

/** A stream that can be read again: its parts are kept in a temporary file as they go by. */
export function replayable(source: PointSource, tmp: string): PointSource {
  const file = new TempFile(tmp);
  const sizes: number[] = [];
  const unread = source.parts()[Symbol.asyncIterator]();
  return {
    ...source,
    rereadable: true,
    async *parts(): AsyncGenerator<Part> {
      let position = 0;
      for (const size of sizes) {
        const bytes = new Uint8Array(size);
        file.read(bytes, position);
        position += size;
        yield deserialize(bytes);
      }
      for (let next = await unread.next(); !next.done; next = await unread.next()) {
        const bytes = serialize(next.value);
        file.append(bytes);
        sizes.push(bytes.length);
        yield next.value;
      }
    },
    async close(): Promise<void> {
      file.close();
      await source.close();
    },
  };
}
