// On node:http rather than fetch, which decodes bodies that ranges count encoded, has no limit on silence, and puts
// whole URLs in its errors.

import { type IncomingMessage, STATUS_CODES, validateHeaderName, validateHeaderValue } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { PointbinError, throwIfAborted } from '../../errors.ts';
import { version } from '../../version.ts';
import { urlName } from '../location.ts';
import type { ByteContext } from '../options.ts';

const DEFAULT_TIMEOUT_SECONDS = 15;
const DEFAULT_RETRIES = 5;
const MOST_RETRIES_AFTER_SILENCE = 2;
const MOST_REDIRECTS = 10;
const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 30_000;

const REDIRECTS = [301, 302, 303, 307, 308];
const PASSING_FAULTS = /^(ECONN(RESET|REFUSED|ABORTED)|EPIPE|ETIMEDOUT|EAI_AGAIN|ERR_STREAM_PREMATURE_CLOSE)$/;
const REMEDIES: Readonly<Record<number, string>> = {
  401: "give credentials with `header: 'Authorization: ...'`",
  403: 'check your access (`header`), and that a signed URL has not expired',
  404: 'check the URL',
};

type Headers = Record<string, string>;

/** A failure that another try may not meet. */
export class Setback extends Error {
  readonly pauseMs: number | undefined;

  constructor(message: string, pauseMs?: number) {
    super(message);
    this.pauseMs = pauseMs;
  }
}

class Silence extends Setback {}

/**
 * GETs a URL, or its bytes `range` ("0-99"), and lets `consume` read the reply, whose status is 200, 206 or 416.
 * After a setback, in the request or in `consume`, it pauses and starts again.
 */
export async function get<T>(
  url: URL,
  range: string | undefined,
  context: ByteContext,
  consume: (reply: IncomingMessage) => Promise<T>,
): Promise<T> {
  const { retries = DEFAULT_RETRIES } = context.options;
  for (let attempt = 0; ; attempt++) {
    let reply: IncomingMessage | undefined;
    try {
      reply = await followRedirects(url, range, context);
      checkStatus(reply, url, range);
      return await consume(reply);
    } catch (error) {
      throwIfAborted(context.signal);
      const setback = asSetback(error, url);
      if (attempt >= (setback instanceof Silence ? Math.min(retries, MOST_RETRIES_AFTER_SILENCE) : retries)) {
        const tries = attempt === 0 ? '' : ` (tried ${attempt + 1} times)`;
        throw httpError(url, `${setback.message}${tries}; try again later, or raise \`retries\` or \`timeout\``);
      }
      const pause = Math.min(setback.pauseMs ?? FIRST_PAUSE_MS * 2 ** attempt * (1 + Math.random()), LONGEST_PAUSE_MS);
      await sleep(pause, undefined, { signal: context.signal }).catch(() => throwIfAborted(context.signal));
    } finally {
      // This keeps the connection of a reply that was read to its end.
      reply?.destroy();
    }
  }
}

export function httpError(url: URL, problem: string, status?: number): PointbinError {
  return new PointbinError('HTTP', `${urlName(url)}: ${problem}`, status ? { cause: { status } } : undefined);
}

function userHeaders({ header = [] }: ByteContext['options']): Headers {
  const pairs = header.map((line, index) => {
    const [, name = '', value = ''] = line.match(/^\s*([^:]*?)\s*:\s*(.*?)\s*$/s) ?? [];
    try {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    } catch {
      // The header is not shown: it may be a secret.
      throw new PointbinError('BAD_OPTION', `header ${index + 1} must be one line of the form "Name: value"`);
    }
    return [name.toLowerCase(), value];
  });
  return Object.fromEntries(pairs);
}

async function followRedirects(url: URL, range: string | undefined, context: ByteContext): Promise<IncomingMessage> {
  let target = url;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const headers: Headers = {
      'user-agent': `pointbin/${version()}`,
      // They can be credentials, which are for the server that the user named.
      ...(target.origin === url.origin && userHeaders(context.options)),
      'accept-encoding': 'identity',
      ...(range && { range: `bytes=${range}` }),
    };
    const reply = await send(target, headers, context);
    if (!REDIRECTS.includes(reply.statusCode as number)) return reply;
    reply.destroy();
    const { location } = reply.headers;
    const next = location && URL.canParse(location, target.href) ? new URL(location, target) : undefined;
    if (!next || !/^https?:$/.test(next.protocol)) throw httpError(url, 'redirects to no http or https URL; check it');
    target = next;
  }
  throw httpError(url, `redirects more than ${MOST_REDIRECTS} times; check the URL, and whether it needs a login`);
}

async function send(url: URL, headers: Headers, { options, signal }: ByteContext): Promise<IncomingMessage> {
  const client = url.protocol === 'https:' ? await import('node:https') : await import('node:http');
  const { timeout = DEFAULT_TIMEOUT_SECONDS } = options;
  return new Promise((resolve, reject) => {
    let reply: IncomingMessage | undefined;
    // A signal of its own, as Node warns when many requests listen to one.
    const own = signal && AbortSignal.any([signal]);
    const request = client.get(url, { headers, signal: own, timeout: timeout * 1000 }, (received) => {
      reply = received;
      resolve(received);
    });
    request.on('error', reject);
    request.on('timeout', () => (reply ?? request).destroy(new Silence(`timed out after ${timeout} s of silence`)));
  });
}

function checkStatus({ statusCode, headers }: IncomingMessage, url: URL, range: string | undefined): void {
  const status = statusCode as number;
  if (status === 200 || (range && (status === 206 || status === 416))) return;
  const answer = `the server answers HTTP ${status} ${STATUS_CODES[status] ?? ''}`.trim();
  if (status === 408 || status === 429 || status >= 500) throw new Setback(answer, retryAfter(headers['retry-after']));
  throw httpError(url, `${answer}; ${REMEDIES[status] ?? 'check the URL and any `header`'}`, status);
}

/** The header is in seconds, or is a date. */
function retryAfter(header = ''): number | undefined {
  const pause = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return pause >= 0 ? pause : undefined;
}

/** Throws what is not worth another try. */
function asSetback(error: unknown, url: URL): Setback {
  if (error instanceof Setback) return error;
  if (error instanceof PointbinError) throw error;
  const { code = 'no reason given' } = error as NodeJS.ErrnoException;
  if (code === 'ECONNRESET') return new Setback('the connection was cut before the reply was complete');
  if (PASSING_FAULTS.test(code)) return new Setback(`the connection failed (${code})`);
  const remedy = /CERT|SIGNATURE/.test(code) ? 'name a private authority in NODE_EXTRA_CA_CERTS' : 'check the URL';
  throw httpError(url, `the request failed (${code}); ${remedy}`);
}
