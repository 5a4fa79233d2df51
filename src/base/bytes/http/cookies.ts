// Portals send a download through a login that sets a cookie. Cookies last for one job, and are never stored.

interface Cookie {
  /** A host with its port; or after a dot, a domain with its subdomains. */
  readonly scope: string;
  readonly path: string;
  readonly isSecure: boolean;
  readonly pair: string;
}

const MOST_COOKIES = 200;

export class CookieJar {
  readonly #cookies = new Map<string, Cookie>();

  keep(url: URL, lines: readonly string[] = []): void {
    for (const line of lines) {
      const [pair, ...rest] = line.split(';').map((part) => part.trim());
      const attribute = (name: string): string | undefined =>
        rest.find((part) => part.toLowerCase().split('=')[0] === name)?.slice(name.length + 1);
      const domain = attribute('domain')?.replace(/^\.?/, '.').toLowerCase();
      const isShared = domain !== undefined && /\..+\.\D+$/.test(domain) && `.${url.hostname}`.endsWith(domain);
      const [scope, path] = [isShared ? domain : url.host, attribute('path') || '/'];
      const key = `${scope} ${path} ${pair.split('=')[0]}`;
      const life = attribute('max-age') ?? Date.parse(attribute('expires') ?? '') - Date.now();
      if (Number(life) <= 0) this.#cookies.delete(key);
      else if (pair.includes('=') && (this.#cookies.has(key) || this.#cookies.size < MOST_COOKIES)) {
        this.#cookies.set(key, { scope, path, isSecure: attribute('secure') !== undefined, pair });
      }
    }
  }

  /** Each as "name=value". */
  for({ host, hostname, pathname, protocol }: URL): string[] {
    return [...this.#cookies.values()]
      .filter(({ scope }) => (scope.startsWith('.') ? `.${hostname}`.endsWith(scope) : scope === host))
      .filter(({ path, isSecure }) => pathname.startsWith(path) && (!isSecure || protocol === 'https:'))
      .map(({ pair }) => pair);
  }
}
