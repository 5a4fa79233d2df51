// What can go wrong with a request, and whether it is worth another try.
import { type IncomingMessage, STATUS_CODES } from 'node:http';
import { PointbinError } from '../../errors.ts';
import { urlName } from '../location.ts';

const PASSING_FAULTS = /^(ECONN(RESET|REFUSED|ABORTED)|EPIPE|ETIMEDOUT|EAI_AGAIN|ERR_STREAM_PREMATURE_CLOSE)$/;
const BUSY = [429, 502, 503, 504];
const REMEDIES: Readonly<Record<number, string>> = {
  401: "give credentials with `header: 'Authorization: ...'`",
  403: 'check your access (`header`), and that a signed URL has not expired',
  404: 'check the URL',
  407: 'give the user and password of the proxy in HTTP_PROXY',
};

/** A failure that another try may not meet. */
export class Setback extends Error {
  readonly kind: 'busy' | 'silence' | 'fault';
  /** How long the server asks us to wait. */
  readonly pauseMs: number;

  constructor(message: string, kind: Setback['kind'] = 'fault', pauseMs = 0) {
    super(message);
    this.kind = kind;
    this.pauseMs = pauseMs;
  }
}

export function httpError(url: URL, problem: string, status?: number): PointbinError {
  return new PointbinError('HTTP', `${urlName(url)}: ${problem}`, status ? { cause: { status } } : undefined);
}

export function describeStatus(status: number): string {
  return `HTTP ${status} ${STATUS_CODES[status] ?? ''}`.trim();
}

export function checkStatus({ statusCode, headers }: IncomingMessage, url: URL, isRange: boolean): void {
  const status = statusCode as number;
  if (status === 200 || (isRange && (status === 206 || status === 416))) return;
  const answer = `the server answers ${describeStatus(status)}`;
  if (BUSY.includes(status)) throw new Setback(answer, 'busy', retryAfter(headers['retry-after']));
  if (status === 408 || status >= 500) throw new Setback(answer);
  throw httpError(url, `${answer}; ${REMEDIES[status] ?? 'check the URL and any `header`'}`, status);
}

/** The header is in seconds, or is a date. */
function retryAfter(header = ''): number {
  return (/^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now()) || 0;
}

/** Throws what is not worth another try. */
export function asSetback(error: unknown, url: URL): Setback {
  if (error instanceof Setback) return error;
  if (error instanceof PointbinError) throw error;
  const { code = 'no reason given', proxy } = error as NodeJS.ErrnoException & { proxy?: string };
  const way = proxy ? ` through the proxy ${proxy}` : '';
  if (code === 'ECONNRESET') return new Setback(`the connection${way} was cut before the reply was complete`);
  if (PASSING_FAULTS.test(code)) return new Setback(`the connection${way} failed (${code})`);
  const check = proxy ? 'check the URL, HTTPS_PROXY and NO_PROXY' : 'check the URL';
  const remedy = /CERT_(?!ALTNAME)|_CERT$|SIGNATURE/.test(code)
    ? 'name a private authority in NODE_EXTRA_CA_CERTS'
    : check;
  throw httpError(url, `the request${way} failed (${code}); ${remedy}`);
}
