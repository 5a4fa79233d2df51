import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { connect } from 'node:net';
import { onTestFinished, vi } from 'vitest';

/** Sets variables until the test ends, after clearing those that would send a request anywhere but to loopback. */
export function withEnvironment(variables) {
  const inherited = Object.keys(process.env).filter((name) => /^aws_|_proxy$/i.test(name));
  for (const name of inherited) vi.stubEnv(name, undefined);
  const nowhere = { AWS_CONFIG_FILE: 'no such file', AWS_SHARED_CREDENTIALS_FILE: 'no such file' };
  for (const [name, value] of Object.entries({ ...nowhere, ...variables })) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

/**
 * A proxy on loopback, to loopback only, until the test ends. `log` has the target of each request. With a `login`,
 * "user:password", it refuses those without; `isSilent` never answers a request for a tunnel.
 */
export async function startProxy({ login, isSilent } = {}) {
  const log = [];
  const sockets = new Set();
  const admits = ({ url, headers }) =>
    log.push(url) && (!login || headers['proxy-authorization'] === `Basic ${btoa(login)}`);
  const server = createServer((request, response) => {
    if (!admits(request)) return void response.writeHead(407).end();
    const { port, pathname, search } = new URL(request.url);
    const { 'proxy-authorization': _, ...headers } = request.headers;
    const onward = forward({ host: '127.0.0.1', port, path: pathname + search, headers }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    );
    onward.on('error', () => response.destroy()).end();
  });
  server.on('connect', (request, socket) => {
    sockets.add(socket.on('error', () => undefined));
    if (!admits(request)) return void socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
    if (isSilent) return;
    const onward = connect(request.url.split(':').at(-1), '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
    sockets.add(onward.on('error', () => socket.destroy()));
    onward.pipe(socket).pipe(onward);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close().closeAllConnections();
  });
  return { address: `127.0.0.1:${server.address().port}`, log };
}
