import type { Worker } from 'node:worker_threads';
import { distUrl } from '../assets.ts';
import { abortError, PointbinError } from '../errors.ts';
import { type Reply, type Request, type Runner, receiveError, type Task } from './task.ts';

/** Calls sent to a worker ahead of its replies, so that it stays busy while the main thread is. */
const CALLS_AHEAD = 3;
/** With more threads than this, the main thread has enough to do with their results. */
const MOST_THREADS_WITH_MAIN = 4;
/** Tasks make little garbage; V8's default young generation would only add to each worker's memory. */
const YOUNG_GENERATION_MB = 4;

/** A task with its setup, open on a pool. */
export interface Job<Input, Output> {
  run(input: Input): Promise<Output>;
  /** Drops the calls that have not begun, waits for the others, and frees each thread's state. */
  close(): Promise<void>;
}

interface OpenJob {
  readonly id: number;
  readonly task: Task<unknown, unknown, unknown>;
  readonly setup: unknown;
  readonly pending: Set<Promise<unknown>>;
  local?: Promise<Runner<unknown, unknown>>;
}

interface Call {
  readonly job: OpenJob;
  readonly input: unknown;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

interface Thread {
  readonly worker: Worker;
  readonly calls: Call[];
  readonly jobs: Set<number>;
  ready: boolean;
}

/** Runs tasks on the main thread and, after `spread()`, on worker threads too. */
export class Pool {
  readonly size: number;
  readonly #signal: AbortSignal | undefined;
  readonly #threads: Thread[] = [];
  #queue: Call[] = [];
  #jobCount = 0;
  #mainIsBusy = false;
  #failure: PointbinError | undefined;

  constructor(size: number, signal?: AbortSignal) {
    this.size = size;
    this.#signal = signal;
    signal?.addEventListener('abort', this.#abort);
    if (signal?.aborted) this.#abort();
  }

  /** How many calls to keep under way for every thread to be busy. */
  get depth(): number {
    return this.#threads.length * (CALLS_AHEAD + 1) + 2;
  }

  /** Whether a worker would take a call at once. */
  get hasIdleWorker(): boolean {
    return this.#threads.some(({ ready, calls }) => ready && calls.length < CALLS_AHEAD);
  }

  /** Starts the workers. That takes longer than a small job does, so the caller decides. */
  async spread(): Promise<void> {
    const { Worker } = await import('node:worker_threads');
    const workers = this.size > MOST_THREADS_WITH_MAIN ? this.size : this.size - 1;
    while (this.#threads.length < workers && !this.#failure) this.#threads.push(this.#startThread(Worker));
  }

  open<Setup, Input, Output>(task: Task<Setup, Input, Output>, setup: Setup): Job<Input, Output> {
    const job: OpenJob = { id: this.#jobCount++, task, setup, pending: new Set() };
    return { run: (input) => this.#call(job, input) as Promise<Output>, close: () => this.#closeJob(job) };
  }

  async close(): Promise<void> {
    this.#signal?.removeEventListener('abort', this.#abort);
    this.#fail(new PointbinError('ABORTED', 'the job has ended'));
    await Promise.all(this.#threads.splice(0).map(({ worker }) => worker.terminate()));
  }

  #call(job: OpenJob, input: unknown): Promise<unknown> {
    if (this.#failure) return Promise.reject(this.#failure);
    const result = new Promise((resolve, reject) => this.#queue.push({ job, input, resolve, reject }));
    const settle = (): boolean => job.pending.delete(result);
    job.pending.add(result);
    result.then(settle, settle);
    this.#dispatch();
    return result;
  }

  async #closeJob(job: OpenJob): Promise<void> {
    const dropped = this.#queue.filter((call) => call.job === job);
    this.#queue = this.#queue.filter((call) => call.job !== job);
    for (const call of dropped) call.reject(new PointbinError('ABORTED', 'the job has ended'));
    await Promise.allSettled(job.pending);
    for (const thread of this.#threads) if (thread.jobs.delete(job.id)) send(thread, { kind: 'close', job: job.id });
    const runner = await job.local?.catch(() => undefined);
    await runner?.close?.();
  }

  #dispatch(): void {
    for (let load = 0; load < CALLS_AHEAD; load++) {
      for (const thread of this.#threads) {
        if (!thread.ready || thread.calls.length !== load || this.#queue.length === 0) continue;
        if (this.#queue[0].job.task.isLong && this.#queue.length <= load * this.size) continue;
        sendCall(thread, this.#queue.shift() as Call);
      }
    }
    const mainHelps = this.size <= MOST_THREADS_WITH_MAIN || !this.#threads.some((thread) => thread.ready);
    if (!mainHelps || this.#mainIsBusy || this.#queue.length === 0) return;
    this.#mainIsBusy = true;
    // A turn of the event loop lets replies, signals and the caller's own work go first.
    setImmediate(() => this.#runOnMain());
  }

  async #runOnMain(): Promise<void> {
    const call = this.#queue.shift();
    if (call) {
      const { job } = call;
      try {
        job.local ??= Promise.resolve(job.task.start(job.setup));
        call.resolve(await (await job.local).run(call.input));
      } catch (error) {
        call.reject(error);
      }
    }
    this.#mainIsBusy = false;
    this.#dispatch();
  }

  #startThread(Constructor: typeof Worker): Thread {
    const worker = new Constructor(distUrl('../bin/worker.js'), {
      // The host program's flags, such as --input-type or a loader, are not for our script.
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    const thread: Thread = { worker, calls: [], jobs: new Set(), ready: false };
    const died = (why: string): void =>
      this.#fail(new PointbinError('WORKER', `a worker thread died (${why}); try fewer \`workers\``));
    worker.on('error', (error) => died(error.message));
    worker.on('exit', (status) => died(`exit status ${status}`));
    worker.on('message', (reply: Reply) => {
      if (reply.kind === 'ready') thread.ready = true;
      else if (reply.kind === 'done') thread.calls.shift()?.resolve(reply.output);
      else thread.calls.shift()?.reject(receiveError(reply.error));
      this.#dispatch();
    });
    return thread;
  }

  readonly #abort = (): void => this.#fail(abortError(this.#signal as AbortSignal));

  #fail(error: PointbinError): void {
    this.#failure ??= error;
    const calls = [...this.#queue.splice(0), ...this.#threads.flatMap((thread) => thread.calls.splice(0))];
    for (const call of calls) call.reject(this.#failure);
  }
}

function send(thread: Thread, request: Request): void {
  thread.worker.postMessage(request);
}

function sendCall(thread: Thread, call: Call): void {
  const { id, task, setup } = call.job;
  if (!thread.jobs.has(id)) send(thread, { kind: 'start', job: id, task: task.name, setup });
  thread.jobs.add(id);
  thread.calls.push(call);
  send(thread, { kind: 'run', job: id, input: call.input });
}
