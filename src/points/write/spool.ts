import { MEGABYTE } from '../../base/format.ts';
import type { Run } from '../../base/run.ts';
import { type Spilled, SpillStore, spill, unspill } from '../../base/spill/store.ts';
import type { RecordLayout } from '../records/layout.ts';
import type { RecordStream } from '../records/pack.ts';

const SPOOLED_AT_ONCE = 2 ** 16;
/** A file that is written and read once, in order, is as quick as fresh memory. */
const MOST_IN_MEMORY = 4 * MEGABYTE;

/** Records kept in the spill store, for a step that has to see them all before it can pass any on. */
export class Spool {
  readonly layout: RecordLayout;
  readonly #store: SpillStore;
  readonly #pieces: Spilled[] = [];
  #size = 0;
  readonly #run: Run;

  constructor(layout: RecordLayout, run: Run) {
    this.layout = layout;
    this.#store = new SpillStore(Math.min(run.memory / 8, MOST_IN_MEMORY), run.tmp);
    this.#run = run;
  }

  get count(): number {
    return this.#size / this.layout.recordLength;
  }

  /** `look` sees each chunk on its way. */
  async fill({ chunks }: RecordStream, look?: (records: Uint8Array) => void): Promise<void> {
    for await (const records of chunks) {
      look?.(records);
      const longest = SPOOLED_AT_ONCE * this.layout.recordLength;
      for (let at = 0; at < records.length; at += longest)
        this.#pieces.push(spill(this.#store.handle, records.subarray(at, at + longest)));
      this.#size += records.length;
    }
  }

  async *chunks(stage: string): AsyncGenerator<Uint8Array> {
    const buffer = new Uint8Array(Math.min(SPOOLED_AT_ONCE * this.layout.recordLength, this.#size));
    for (const [at, { position, length }] of this.#pieces.entries()) {
      this.#run.progress({ stage, fraction: at / this.#pieces.length });
      await this.#run.checkpoint();
      yield unspill(this.#store.handle, position, buffer.subarray(0, length));
    }
  }

  close(): void {
    this.#store.close();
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
