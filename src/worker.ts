// The entry point of a worker thread; see base/threads/pool.ts for the other side.
import { type MessagePort, parentPort } from 'node:worker_threads';
import { type Reply, type Request, type Runner, sendError, type Task } from './base/threads/task.ts';

const TASKS: Record<string, () => Promise<Task<unknown, unknown, unknown>>> = {
  scan: async () => (await import('./points/scan-task.ts')).scanTask,
  outline: async () => (await import('./jobs/index/outline-task.ts')).outlineTask,
  zones: async () => (await import('./jobs/zones/zone-task.ts')).zoneTask,
  locate: async () => (await import('./binning/locate-task.ts')).locateTask,
  fill: async () => (await import('./terrain/fill/fill-task.ts')).fillTask,
  finish: async () => (await import('./binning/finish-task.ts')).finishTask,
  'encode-tile': async () => (await import('./raster/geotiff/encode-task.ts')).encodeTileTask,
  hold: async () => (await import('./points/held/hold-task.ts')).holdTask,
  sieve: async () => (await import('./neighbours/thin/sieve.ts')).sieveTask,
  unique: async () => (await import('./neighbours/thin/unique.ts')).uniqueTask,
  isolated: async () => (await import('./jobs/chain/tasks.ts')).isolatedTask,
  sparse: async () => (await import('./jobs/chain/tasks.ts')).sparseTask,
  spread: async () => (await import('./jobs/chain/tasks.ts')).spreadTask,
  ground: async () => (await import('./jobs/chain/tasks.ts')).groundTask,
  height: async () => (await import('./jobs/chain/tasks.ts')).heightTask,
  shape: async () => (await import('./jobs/chain/tasks.ts')).shapeTask,
  nearest: async () => (await import('./jobs/chain/tasks.ts')).nearestTask,
  tin: async () => (await import('./jobs/chain/tasks.ts')).tinTask,
  pitfree: async () => (await import('./jobs/chain/tasks.ts')).pitFreeTask,
  mapcalc: async () => (await import('./jobs/mapcalc/task.ts')).mapcalcTask,
  batch: async () => (await import('./points/batch-task.ts')).batchTask,
  pack: async () => (await import('./jobs/convert/pack-task.ts')).packTask,
  print: async () => (await import('./points/text/print-task.ts')).printTask,
  copc: async () => (await import('./points/copc/write/task.ts')).copcTask,
  ept: async () => (await import('./points/ept/write/tiles.ts')).eptTask,
  'encode-row-group': async () => (await import('./points/parquet/encode-task.ts')).rowGroupTask,
  'compress-laz-chunk': async () => (await import('./points/laz/encode.ts')).compressChunkTask,
};

const port = parentPort as MessagePort;
type Started = [Task<unknown, unknown, unknown>, Runner<unknown, unknown>];
const jobs = new Map<number, () => Promise<Started>>();
const reply = (message: Reply, released?: ArrayBuffer[]): void => port.postMessage(message, released);

async function handle(request: Request): Promise<void> {
  if (request.kind === 'start') {
    let started: Promise<Started> | undefined;
    jobs.set(
      request.job,
      () => (started ??= TASKS[request.task]().then(async (task) => [task, await task.start(request.setup)])),
    );
    return;
  }
  const start = jobs.get(request.job) as () => Promise<Started>;
  if (request.kind === 'close') {
    jobs.delete(request.job);
    // A runner that failed to start has already said so, in the reply to its first call.
    await (await start().catch(() => undefined))?.[1].close?.();
    return;
  }
  try {
    const [task, runner] = await start();
    const output = await runner.run(request.input);
    reply({ kind: 'done', output }, task.releases?.(output));
  } catch (error) {
    reply({ kind: 'failed', error: sendError(error) });
  }
}

let turn = Promise.resolve();
port.on('message', (request: Request) => {
  turn = turn.then(() => handle(request));
});
reply({ kind: 'ready' });
