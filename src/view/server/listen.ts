// A web server for this machine's own browser, and for whoever has the printed address.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type ErrorCode, PointbinError } from '../../base/errors.ts';

const LOOPBACK = '127.0.0.1';
/** Any other name is another site's, pointed at this machine. The port may be that of a tunnel. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;
const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
};
const STATUSES: Partial<Record<ErrorCode, number>> = { BAD_OPTION: 400, NOT_FOUND: 404 };

export interface HttpAnswer {
  readonly type: string;
  readonly body: string | Uint8Array | AsyncIterable<string>;
}

/** `name` is the path after the token. `signal` fires when the browser gives the request up. */
export type HttpRoute = (name: string, query: URLSearchParams, signal: AbortSignal) => Promise<HttpAnswer>;

export interface Listener {
  readonly url: string;
  close(): Promise<void>;
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  // Cutting a reply off tells the browser that a download is not whole.
  if (response.headersSent) response.destroy();
  else response.writeHead(status, { ...HEADERS, 'Content-Type': 'text/plain; charset=utf-8' }).end(reason);
}

async function handle(
  request: IncomingMessage,
  response: ServerResponse,
  token: Buffer,
  route: HttpRoute,
): Promise<void> {
  const [, given = '', name = '', query] = /^\/([^/?]*)\/([^?]*)(\?.*)?$/s.exec(request.url ?? '') ?? [];
  const offered = Buffer.from(given);
  const isAllowed =
    OWN_HOST.test(request.headers.host ?? '') && offered.length === token.length && timingSafeEqual(offered, token);
  if (!isAllowed) return refuse(response, 403, 'Open the whole address that pointbin view printed.');
  if (request.method !== 'GET') return refuse(response, 405, 'Only GET is served.');
  const left = new AbortController();
  response.on('close', () => left.abort());
  try {
    const { type, body } = await route(name, new URLSearchParams(query), left.signal);
    response.writeHead(200, { ...HEADERS, 'Content-Type': type });
    if (typeof body === 'string' || body instanceof Uint8Array) response.end(body);
    else await pipeline(Readable.from(body, { highWaterMark: 1 }), response);
  } catch (error) {
    refuse(response, (error instanceof PointbinError && STATUSES[error.code]) || 500, (error as Error).message);
  }
}

/** Port 0 is any that is free. */
export async function listenOnLoopback(port: number, route: HttpRoute): Promise<Listener> {
  const token = Buffer.from(randomBytes(16).toString('hex'));
  const server = createServer((request, response) => void handle(request, response, token, route));
  await new Promise<void>((resolve, reject) => {
    server.listen(port, LOOPBACK, resolve).once('error', (cause: NodeJS.ErrnoException) => {
      const problem = cause.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${cause.code})`;
      reject(new PointbinError('IO', `port ${port} ${problem}; give another \`port\`, or 0 for any`, { cause }));
    });
  });
  const bound = server.address() as AddressInfo;
  return {
    url: `http://${bound.address}:${bound.port}/${token}/`,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}
