// One request. On node:http rather than fetch, which decodes bodies that ranges count encoded, has no limit on
// silence, and puts whole URLs in its errors.
import type { IncomingMessage } from 'node:http';
import { version } from '../../version.ts';
import type { ByteContext } from '../options.ts';
import { Setback } from './failure.ts';

const DEFAULT_TIMEOUT_SECONDS = 15;

/** Named in lower case. */
export type RequestHeaders = Record<string, string>;

export async function send(
  url: URL,
  given: RequestHeaders,
  { options, signal }: ByteContext,
): Promise<IncomingMessage> {
  const { timeout = DEFAULT_TIMEOUT_SECONDS } = options;
  const headers = { 'user-agent': `pointbin/${version()}`, ...given, 'accept-encoding': 'identity' };
  // A signal of its own, as Node warns when many requests listen to one.
  const direct = { headers, signal: signal && AbortSignal.any([signal]), timeout: timeout * 1000 };
  const route = (await import('./proxy.ts')).routeTo(url, direct);
  const client = route.url.protocol === 'https:' ? await import('node:https') : await import('node:http');
  return new Promise((resolve, reject) => {
    let reply: IncomingMessage | undefined;
    const request = client.get(route.url, route.options, (received) => {
      reply = received;
      resolve(received);
    });
    request.on('error', (error) => reject(Object.assign(error, { proxy: route.proxy })));
    request.on('timeout', () =>
      (reply ?? request).destroy(new Setback(`timed out after ${timeout} s of silence`, 'silence')),
    );
  });
}

/** Stops once it has `enough`. */
export async function readBody(reply: IncomingMessage, enough: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of reply) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= enough) break;
  }
  return new Uint8Array(Buffer.concat(chunks));
}
