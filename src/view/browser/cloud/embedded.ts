// The points that a page holds itself. A worker that runs the page's own script unpacks them and serves the nodes.
import { unfoldColumn } from '../../cloud/column-codec.ts';
import { memoryForest } from '../../cloud/memory-tree.ts';
import { type CloudService, serviceOf } from '../../cloud/service.ts';
import type { SectionStrip } from '../../cloud/strip.ts';
import type { PageCloud } from '../../page-data.ts';
import { inflateBand } from '../band.ts';

type Method = 'open' | 'node' | 'point' | 'section' | 'csv';

interface Call {
  readonly id: number;
  readonly method: Method;
  readonly given: unknown[];
}

interface Reply {
  readonly id: number;
  readonly result?: unknown;
  readonly problem?: string;
}

/** The worker's side. */
export function answerCalls(): void {
  let service: CloudService;
  const methods: Record<Method, (...given: never[]) => Promise<unknown>> = {
    async open({ columns: packedColumns, ground }: PageCloud) {
      const columns = new Map<string, Float64Array>();
      for (const { name, factor, packed } of packedColumns) {
        columns.set(name, unfoldColumn(new Uint8Array(await inflateBand(packed)), factor));
      }
      service = await serviceOf(memoryForest(columns), () => ground);
      return service.facts;
    },
    node: (path, value) => service.node(path, value),
    point: (path, index) => service.point(path, index),
    section: (strip, value) => service.section(strip, value),
    async csv(strip: SectionStrip) {
      const pieces: string[] = [];
      for await (const piece of service.csv(strip)) pieces.push(piece);
      return pieces;
    },
  };
  self.onmessage = ({ data: { id, method, given } }: MessageEvent<Call>) =>
    methods[method](...(given as never[])).then(
      (result) => postMessage({ id, result } satisfies Reply),
      (error) => postMessage({ id, problem: error.message } satisfies Reply),
    );
}

/** The page's side. `script` is the text of the page's script. */
export async function embeddedService(cloud: PageCloud, script: string): Promise<CloudService> {
  const worker = new Worker(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })));
  const waiting = new Map<number, (reply: Omit<Reply, 'id'>) => void>();
  let calls = 0;
  worker.onmessage = ({ data }: MessageEvent<Reply>) => waiting.get(data.id)?.(data);
  worker.onerror = () => {
    for (const settle of waiting.values()) settle({ problem: 'its worker has stopped' });
  };
  const call = <Result>(method: Method, ...given: unknown[]): Promise<Result> =>
    new Promise((resolve, reject) => {
      const id = calls++;
      waiting.set(id, ({ result, problem }) => {
        waiting.delete(id);
        if (problem === undefined) resolve(result as Result);
        else reject(new Error(problem));
      });
      worker.postMessage({ id, method, given } satisfies Call);
    });
  return {
    facts: await call('open', cloud),
    node: (path, value) => call('node', path, value),
    point: (path, index) => call('point', path, index),
    section: (strip, value) => call('section', strip, value),
    async *csv(strip) {
      yield* await call<string[]>('csv', strip);
    },
  };
}
