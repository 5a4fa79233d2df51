// The cloud that the server shows: a stored octree as it is, or samples until a temporary octree has been built.
import { formatCount } from '../../base/format.ts';
import type { Progress, Run } from '../../base/run.ts';
import type { Crs } from '../../crs/crs.ts';
import { openPoints, type PointBatch } from '../../jobs/convert/open-points.ts';
import { writePoints } from '../../jobs/convert/write-points.ts';
import { groundOf } from '../../picture/look/ground.ts';
import { memoryForest } from '../cloud/memory-tree.ts';
import { type CloudService, serviceOf } from '../cloud/service.ts';
import type { Forest } from '../cloud/tree.ts';
import { isRereadable, type ViewInputs } from '../inputs.ts';
import { hasStages, meansOf, type ServeOptions, withoutStages, withStages } from '../options.ts';
import type { CloudState } from '../page-data.ts';
import { CloudSample, describeSample, describeThinning, noPointsIn } from '../sample.ts';
import { folderCache } from './node-cache.ts';
import { openStored, type StoredCloud } from './stored-trees.ts';

/** Milliseconds until the first sample is shown. Each later one waits twice as long as the last. */
const FIRST_SAMPLE_MS = 1000;
const LONGEST_WAIT_MS = 30_000;

export class LiveCloud {
  crs: Crs | null = null;
  /** Resolves when there is something to show. */
  readonly shown: Promise<void>;
  /** Resolves when nothing better will come. A failure after the first sample is a warning. */
  readonly complete: Promise<void>;
  readonly #inputs: ViewInputs;
  readonly #options: ServeOptions;
  readonly #run: Run;
  /** The latest and the one before it, which a page still draws while it loads the latest. */
  readonly #services = new Map<number, CloudService>();
  #state: CloudState | undefined;
  #progress: Progress | undefined;
  #stored: StoredCloud | undefined;
  #preview: Promise<void> | undefined;
  #onShown = (): void => undefined;

  constructor(inputs: ViewInputs, options: ServeOptions, run: Run) {
    [this.#inputs, this.#options, this.#run] = [inputs, options, run];
    const first = new Promise<void>((resolve) => {
      this.#onShown = resolve;
    });
    const loaded = this.#load();
    this.shown = Promise.race([first, loaded]);
    this.complete = loaded.catch((error) => {
      if (!this.#state || run.signal?.aborted) return;
      const problem = `only a sample can be shown: ${error.message}`;
      this.#state = { ...this.#state, isFinal: true, notes: [...this.#state.notes, `Stopped; ${problem}`] };
      run.warn(problem);
    });
  }

  get state(): CloudState {
    const state = this.#state as CloudState;
    if (state.isFinal) return state;
    const { stage = 'reading', fraction } = this.#progress ?? {};
    const share = fraction === undefined ? '' : ` ${Math.floor(100 * fraction)} %`;
    return { ...state, notes: [...state.notes, `The rest is on its way: ${stage}${share}.`] };
  }

  service(version: number): CloudService | undefined {
    return this.#services.get(version);
  }

  /** Call it after cancelling the run. */
  async close(): Promise<void> {
    await Promise.all([this.complete, this.#preview]);
    await this.#stored?.cloud.close();
  }

  async #load(): Promise<void> {
    const { clouds, title } = this.#inputs;
    const [options, run] = [this.#options, this.#run];
    const cache = options.cache === undefined ? undefined : folderCache(options.cache, run.warn);
    this.#stored = hasStages(options) ? undefined : await openStored(clouds, withoutStages(options), run, cache);
    if (!this.#stored) return this.#build();
    const { cloud, forest } = this.#stored;
    if (cloud.count === 0) throw noPointsIn(title);
    await this.#show(forest, cloud.crs, { count: cloud.count, isFinal: true });
  }

  async #build(): Promise<void> {
    const { clouds, title } = this.#inputs;
    const [options, run] = [this.#options, this.#run];
    const onProgress = (progress: Progress): void => {
      this.#progress = progress;
      run.progress(progress);
    };
    const means = { ...meansOf(options, run), onProgress };
    const inputs = clouds.map(({ input }) => input);
    const slowStart = setTimeout(() => {
      if (hasStages(options) && clouds.every(isRereadable) && !this.#state) this.#preview = this.#showRaw();
    }, 2 * FIRST_SAMPLE_MS);
    try {
      const sample = new CloudSample(await openPoints(inputs, { ...withStages(options), ...means }));
      const batches = this.#showing(sample);
      // A cloud that fits the sample needs no file.
      const held: PointBatch[] = [];
      for (let next = await batches.next(); !next.done; next = await batches.next()) {
        held.push(next.value);
        if (!sample.isWhole) break;
      }
      clearTimeout(slowStart);
      await this.#preview;
      if (sample.seen === 0) throw noPointsIn(title);
      const whole = { count: sample.seen, isFinal: true };
      if (sample.isWhole) return await this.#show(memoryForest(sample.columns()), sample.crs, whole);
      let path: string;
      try {
        path = run.tempPath('view.copc.laz');
        await writePoints(joined(held, batches), path, means);
      } catch (error) {
        if (!this.#state && !run.signal?.aborted) await this.#showSample(sample, 'read so far');
        throw error;
      } finally {
        await batches.return(undefined);
      }
      this.#stored = await openStored([{ input: path, name: path, path }], {}, run);
      const { forest } = this.#stored as StoredCloud;
      // LAS has fields that the input may lack.
      const dimensions = forest.dimensions.filter((name) => sample.dimensions.includes(name));
      await this.#show({ ...forest, dimensions }, sample.crs, { count: sample.seen, isFinal: true });
    } finally {
      clearTimeout(slowStart);
    }
  }

  /** The batches of the sample, which is shown now and then as it grows. */
  async *#showing(sample: CloudSample): AsyncGenerator<PointBatch> {
    let [wait, due] = [FIRST_SAMPLE_MS, performance.now() + FIRST_SAMPLE_MS];
    for await (const batch of sample.batches()) {
      if (performance.now() > due && sample.seen > 0) {
        await this.#preview;
        await this.#showSample(sample, 'read so far');
        wait = Math.min(2 * wait, LONGEST_WAIT_MS);
        due = performance.now() + wait;
      }
      yield batch;
    }
    if (!sample.isWhole) await this.#showSample(sample, 'in all');
  }

  /** Some stages yield nothing until they have read everything. Meanwhile the start of the input is shown as it is. */
  async #showRaw(): Promise<void> {
    const inputs = this.#inputs.clouds.map(({ input }) => input);
    const options = { ...withoutStages(this.#options), ...meansOf(this.#options, this.#run), workers: 1 };
    try {
      const sample = new CloudSample(await openPoints(inputs, { ...options, onProgress: undefined }));
      const due = performance.now() + FIRST_SAMPLE_MS;
      for await (const _ of sample.batches()) if (performance.now() > due) break;
      if (sample.seen > 0) await this.#showSample(sample, 'read so far, before any classifying or filtering');
    } catch {
      // The main reading meets the same fault, and reports it.
    }
  }

  #showSample(sample: CloudSample, which: string): Promise<void> {
    const columns = sample.columns();
    const kept = columns.get('x')?.length ?? 0;
    const share = sample.isWhole ? `the ${formatCount(kept)} points` : describeThinning(kept, sample.seen);
    return this.#show(memoryForest(columns), sample.crs, {
      count: null,
      isFinal: false,
      note: `A sample: ${share} ${which}.`,
    });
  }

  async #show(
    forest: Forest,
    crs: Crs | null,
    about: { count: number | null; isFinal: boolean; note?: string },
  ): Promise<void> {
    const service = await serviceOf(forest, (y) => groundOf(crs?.unit, y));
    const version = (this.#state?.version ?? 0) + 1;
    this.#services.set(version, service).delete(version - 2);
    const { count, isFinal, note } = about;
    this.crs = crs;
    this.#state = {
      version,
      facts: service.facts,
      subtitle: describeSample(count, crs),
      notes: note ? [note] : [],
      isFinal,
    };
    this.#onShown();
  }
}

async function* joined(held: PointBatch[], rest: AsyncIterable<PointBatch>): AsyncGenerator<PointBatch> {
  for (let batch = held.shift(); batch; batch = held.shift()) yield batch;
  yield* rest;
}
