import { type IncomingMessage, validateHeaderName, validateHeaderValue } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { badOption, throwIfAborted } from '../../errors.ts';
import type { ByteContext } from '../options.ts';
import { CookieJar } from './cookies.ts';
import { asSetback, checkStatus, httpError, type Setback } from './failure.ts';
import { type RequestHeaders, send } from './send.ts';

/** Pauses double, so a busy server gets 13 to 25 seconds to recover. */
const DEFAULT_RETRIES: Readonly<Record<Setback['kind'], number>> = { busy: 7, fault: 5, silence: 2 };
const MOST_REDIRECTS = 10;
const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 30_000;
const REDIRECTS = [301, 302, 303, 307, 308];

/** By a job's `warn`, which is the one thing that all its contexts share. */
const jars = new WeakMap<object, CookieJar>();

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
  for (let attempt = 0; ; attempt++) {
    let reply: IncomingMessage | undefined;
    try {
      reply = await followRedirects(url, range ? { range: `bytes=${range}` } : {}, context);
      checkStatus(reply, url, range !== undefined);
      return await consume(reply);
    } catch (error) {
      throwIfAborted(context.signal);
      const { kind, message, pauseMs } = asSetback(error, url);
      const { retries = DEFAULT_RETRIES[kind] } = context.options;
      if (attempt >= (kind === 'silence' ? Math.min(retries, DEFAULT_RETRIES.silence) : retries)) {
        const tries = attempt === 0 ? '' : ` (tried ${attempt + 1} times)`;
        throw httpError(url, `${message}${tries}; try again later, or raise \`retries\` or \`timeout\``);
      }
      const pause = Math.min(Math.max(pauseMs, FIRST_PAUSE_MS * 2 ** attempt * (1 + Math.random())), LONGEST_PAUSE_MS);
      await sleep(pause, undefined, { signal: context.signal }).catch(() => throwIfAborted(context.signal));
    } finally {
      // This keeps the connection of a reply that was read to its end.
      reply?.destroy();
    }
  }
}

function userHeaders({ header = [] }: ByteContext['options']): RequestHeaders {
  const pairs = header.map((line, index) => {
    const [, name = '', value = ''] = line.match(/^\s*([^:]*?)\s*:\s*(.*?)\s*$/s) ?? [];
    try {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    } catch {
      // The header is not shown: it may be a secret.
      throw badOption(`header ${index + 1} must be one line of the form "Name: value"`);
    }
    return [name.toLowerCase(), value];
  });
  return Object.fromEntries(pairs);
}

async function followRedirects(url: URL, range: RequestHeaders, context: ByteContext): Promise<IncomingMessage> {
  const jar = jars.get(context.warn) ?? new CookieJar();
  jars.set(context.warn, jar);
  const ask = async (target: URL): Promise<{ reply: IncomingMessage; asked: URL }> => {
    if (target.protocol === 's3:') return (await import('../s3/request.ts')).askStore(target, range, context);
    // They can be credentials, which are for the server that the user named.
    const { cookie: own, ...given } =
      target.origin === url.origin ? userHeaders(context.options) : ({} as RequestHeaders);
    const cookie = [...(own ? [own] : []), ...jar.for(target)].join('; ');
    return { reply: await send(target, { ...given, ...(cookie && { cookie }), ...range }, context), asked: target };
  };
  for (let [target, redirects] = [url, 0]; redirects <= MOST_REDIRECTS; redirects++) {
    const { reply, asked } = await ask(target);
    jar.keep(asked, reply.headers['set-cookie']);
    if (!REDIRECTS.includes(reply.statusCode as number)) return reply;
    reply.destroy();
    const { location } = reply.headers;
    const next = location && URL.canParse(location, asked.href) ? new URL(location, asked) : undefined;
    if (!next || !/^https?:$/.test(next.protocol)) throw httpError(url, 'redirects to no http or https URL; check it');
    // A login sends its visitor back without the password.
    if (next.origin === url.origin && !next.username)
      Object.assign(next, { username: url.username, password: url.password });
    target = next;
  }
  throw httpError(url, `redirects more than ${MOST_REDIRECTS} times; check the URL, and whether it needs a login`);
}
