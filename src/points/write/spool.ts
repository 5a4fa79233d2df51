import type { Run } from '../../base/run.ts';
import { TempFile } from '../../base/spill/temp-file.ts';
import type { RecordLayout } from '../records/layout.ts';
import type { RecordStream } from '../records/pack.ts';

/** A power of two, so that a point's chunk is a matter of its number. */
export const SPOOLED_AT_ONCE = 2 ** 16;

/** Records kept in a temporary file, for a step that has to see them all before it can pass any on. */
export class Spool {
  readonly layout: RecordLayout;
  readonly #file: TempFile;
  readonly #run: Run;

  constructor(layout: RecordLayout, run: Run) {
    this.layout = layout;
    this.#file = new TempFile(run.tmp);
    this.#run = run;
  }

  get count(): number {
    return this.#file.size / this.layout.recordLength;
  }

  /** `look` sees each chunk on its way. */
  async fill({ chunks }: RecordStream, look?: (records: Uint8Array) => void): Promise<void> {
    for await (const records of chunks) {
      look?.(records);
      this.#file.append(records);
    }
  }

  async *chunks(stage: string): AsyncGenerator<Uint8Array> {
    const { size } = this.#file;
    const buffer = new Uint8Array(Math.min(SPOOLED_AT_ONCE * this.layout.recordLength, size));
    for (let position = 0; position < size; position += buffer.length) {
      const records = buffer.subarray(0, Math.min(buffer.length, size - position));
      this.#file.read(records, position);
      this.#run.progress({ stage, fraction: position / size });
      await this.#run.checkpoint();
      yield records;
    }
  }

  close(): void {
    this.#file.close();
  }
}

export async function withSpool<T>(layout: RecordLayout, run: Run, job: (spool: Spool) => Promise<T>): Promise<T> {
  const spool = new Spool(layout, run);
  try {
    return await job(spool);
  } finally {
    spool.close();
  }
}
