// HTTPS_PROXY, HTTP_PROXY and NO_PROXY, as curl reads them. By hand: the agents on npm wait for ever on a proxy that
// accepts a connection and stays silent, and cannot be cancelled meanwhile.
import { request as plainRequest } from 'node:http';
import { Agent, type RequestOptions, request as secureRequest } from 'node:https';
import { BlockList, isIP } from 'node:net';
import type { Duplex } from 'node:stream';
import { connect } from 'node:tls';
import { badOption } from '../../errors.ts';
import { describeStatus, Setback } from './failure.ts';

/** What to pass to Node's client. */
interface Route {
  readonly url: URL;
  readonly options: RequestOptions;
  /** The proxy's address, without its password. */
  readonly proxy?: string;
}

/** Node keeps a request's `signal` from its agent. */
type TunnelOptions = RequestOptions & { readonly cancel?: AbortSignal };

const tunnels = new Map<string, Tunnels>();

export function routeTo(url: URL, options: RequestOptions): Route {
  const proxy = proxyFor(url);
  if (!proxy) return { url, options };
  if (url.protocol === 'https:') {
    if (!tunnels.has(proxy.href)) tunnels.set(proxy.href, new Tunnels(proxy));
    const tunnelled: TunnelOptions = { ...options, agent: tunnels.get(proxy.href), cancel: options.signal };
    return { url, options: tunnelled, proxy: proxy.host };
  }
  const headers = {
    ...login(url, 'authorization'),
    ...options.headers,
    ...login(proxy, 'proxy-authorization'),
    host: url.host,
  };
  const path = url.origin + url.pathname + url.search;
  return { url: new URL(proxy.origin), options: { ...options, headers, path }, proxy: proxy.host };
}

function setting(name: string): string {
  return (process.env[name.toLowerCase()] || process.env[name] || '').trim();
}

export function proxyFor(url: URL): URL | undefined {
  const name = url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const given = setting(name);
  if (
    !given ||
    setting('NO_PROXY')
      .split(/[\s,]+/)
      .some((rule) => covers(rule.toLowerCase(), url))
  )
    return undefined;
  const text = given.includes('://') ? given : `http://${given}`;
  if (/^https?:/i.test(text) && URL.canParse(text)) return new URL(text);
  // The value is not shown: it may hold a password.
  throw badOption(`${name} must be an http or https URL, such as http://proxy:3128`);
}

/** A rule is "*", a domain with its subdomains, an address or a block of them; any but a block may have a port. */
function covers(rule: string, { hostname, port, protocol }: URL): boolean {
  const host = hostname.replace(/^\[|\]$/g, '');
  const [, block, bits] = rule.match(/^(.+)\/(\d+)$/) ?? [];
  if (block) {
    const family = isIP(host) === 6 ? 'ipv6' : 'ipv4';
    if (!isIP(host) || isIP(host) !== isIP(block) || Number(bits) > (family === 'ipv6' ? 128 : 32)) return false;
    const list = new BlockList();
    list.addSubnet(block, Number(bits), family);
    return list.check(host, family);
  }
  const [, name, wanted] = (isIP(rule) ? undefined : rule.match(/^(.+):(\d+)$/)) ?? ['', rule];
  if (wanted && wanted !== (port || (protocol === 'https:' ? '443' : '80'))) return false;
  const domain = name.replace(/^\*?\.|^\[|\]$/g, '');
  return rule === '*' || host === domain || (domain !== '' && !isIP(host) && host.endsWith(`.${domain}`));
}

function login({ username, password }: URL, header: string): Record<string, string> {
  if (!username && !password) return {};
  const bytes = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_, hex) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return { [header]: `Basic ${Buffer.from(bytes, 'latin1').toString('base64')}` };
}

/** Connections to servers through one proxy, which sees only their addresses. */
class Tunnels extends Agent {
  readonly #proxy: URL;

  constructor(proxy: URL) {
    super({ keepAlive: true });
    this.#proxy = proxy;
  }

  override createConnection(options: TunnelOptions, done?: (error: Error | null, socket: Duplex) => void): undefined {
    const { host, port, servername, timeout, cancel } = options;
    const fail = (error: Error): void => done?.(error, undefined as never);
    const path = `${isIP(host as string) === 6 ? `[${host}]` : host}:${port}`;
    const headers = { host: path, ...login(this.#proxy, 'proxy-authorization') };
    const start = this.#proxy.protocol === 'https:' ? secureRequest : plainRequest;
    const request = start(this.#proxy.origin, {
      method: 'CONNECT',
      path,
      headers,
      timeout,
      signal: cancel,
      agent: false,
    });
    request.on('error', fail);
    request.on('timeout', () => request.destroy(new Setback(`the proxy ${this.#proxy.host} is silent`, 'silence')));
    request.on('connect', ({ statusCode: status = 0 }, socket) => {
      if (status === 200)
        return done?.(null, connect({ host: host as string, servername, socket: socket.setTimeout(0) }));
      socket.destroy();
      const code = describeStatus(status);
      fail(
        status >= 500
          ? new Setback(`the proxy ${this.#proxy.host} answers ${code}`)
          : Object.assign(new Error(), { code }),
      );
    });
    request.end();
    return undefined;
  }
}
