import { checkOptions } from '../base/options/table.ts';
import { warnOfUnknown } from '../base/options/unknown.ts';
import { startRun } from '../base/run.ts';
import type { PointInputs } from '../points/inputs/expand.ts';
import { gridOfFile, sortInputs } from './inputs.ts';
import { SERVE_OPTIONS, type ServeOptions } from './options.ts';
import { pageHtml } from './page.ts';
import { type Listener, listenOnLoopback } from './server/listen.ts';
import { LiveCloud } from './server/live-cloud.ts';
import { viewerRoutes } from './server/routes.ts';

export interface Viewer {
  /** Holds the token that the server asks for. */
  readonly url: string;
  /** Resolves when a sample has given way to the whole cloud. */
  readonly complete: Promise<void>;
  /** Stops the server and removes its temporary files. So does the `signal`. */
  close(): Promise<void>;
}

/** Serves the viewer on 127.0.0.1. Resolves as soon as there is something to see. */
export async function serveView(inputs: PointInputs, given: ServeOptions = {}): Promise<Viewer> {
  const options = checkOptions(SERVE_OPTIONS, given);
  const ending = new AbortController();
  const run = startRun({ ...given, signal: AbortSignal.any([ending.signal, ...(given.signal ? [given.signal] : [])]) });
  let cloud: LiveCloud | undefined;
  let listener: Listener | undefined;
  let closed: Promise<void> | undefined;
  const close = (): Promise<void> =>
    (closed ??= (async () => {
      given.signal?.removeEventListener('abort', close);
      ending.abort();
      await Promise.allSettled([listener?.close(), cloud?.close()]);
      await run.close();
    })());
  try {
    warnOfUnknown(SERVE_OPTIONS, given, run.warn);
    const sorted = await sortInputs(inputs, options, run);
    cloud = sorted.clouds.length > 0 ? new LiveCloud(sorted, given, run) : undefined;
    await cloud?.shown;
    const grid = sorted.gridPath ? await gridOfFile(sorted.gridPath, cloud?.crs ?? null, run) : undefined;
    const page = pageHtml({ title: sorted.title, grid, cloud: cloud && 'served', showsBoth: true });
    listener = await listenOnLoopback(options.port ?? 0, viewerRoutes(page, cloud));
    await run.checkpoint();
    given.signal?.addEventListener('abort', close);
    return { url: listener.url, complete: cloud?.complete ?? Promise.resolve(), close };
  } catch (error) {
    await close();
    throw error;
  }
}
