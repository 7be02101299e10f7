import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request as forward } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { scratchFolder } from './repository.js';

/** Listens on loopback. `close` also ends the connections that the server no longer tracks. */
export async function listen(server) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => undefined)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    port: server.address().port,
    connections: () => sockets.size,
    close() {
      for (const socket of sockets) socket.destroy();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}

export function splice(socket, port) {
  const upstream = connect(Number(port), '127.0.0.1');
  upstream.on('error', () => socket.destroy());
  socket.on('error', () => undefined).on('close', () => upstream.destroy());
  socket.pipe(upstream).pipe(socket);
}

/**
 * A forward proxy that reaches only the loopback `servers`, each known by its port whatever host is
 * named. `requests` holds `GET http://…` and `CONNECT host:port`.
 */
export async function startProxy(servers, { login } = {}) {
  const ports = servers.map(({ url }) => new URL(url).port);
  const requests = [];

  /** The status that refuses the request, if any does. */
  function refusal({ method, url, headers }, port) {
    const credentials = login && `Basic ${Buffer.from(login).toString('base64')}`;
    if (headers['proxy-authorization'] !== credentials) return 407;
    requests.push(`${method} ${url}`);
    return ports.includes(port) ? undefined : 403;
  }

  const server = createServer((request, response) => {
    const { port, pathname, search } = new URL(request.url);
    const status = refusal(request, port);
    if (status) return response.writeHead(status, { 'proxy-authenticate': 'Basic' }).end();
    const { method, headers } = request;
    const target = { host: '127.0.0.1', port, path: pathname + search, method, headers };
    const upstream = forward(target, (answer) => {
      answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    });
    request.pipe(upstream.on('error', () => response.destroy()));
  });
  server.on('connect', (request, socket) => {
    const port = request.url.split(':').at(-1);
    const status = refusal(request, port);
    if (status) {
      const headers = 'Proxy-Authenticate: Basic\r\nConnection: close';
      return socket.end(`HTTP/1.1 ${status} Refused\r\n${headers}\r\n\r\n`);
    }
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    splice(socket, port);
  });
  const { port, close } = await listen(server);
  return { url: `http://127.0.0.1:${port}`, host: `127.0.0.1:${port}`, requests, close };
}

/** The same server behind TLS, with a new certificate that `env` has Node and git trust. */
export async function withTls({ url }) {
  const [key, cert] = ['key', 'cert'].map((name) => join(scratchFolder(), `${name}.pem`));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1';
  const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
  const files = ['-keyout', key, '-out', cert];
  execFileSync('openssl', [...request.split(' '), ...subject, ...files], { stdio: 'pipe' });
  const identity = { key: readFileSync(key), cert: readFileSync(cert) };
  const server = createTlsServer(identity, (socket) => splice(socket, new URL(url).port));
  const { port, ...listener } = await listen(server);
  const env = { NODE_EXTRA_CA_CERTS: cert, GIT_SSL_CAINFO: cert, GIT_ALLOW_PROTOCOL: 'https' };
  return { url: `https://127.0.0.1:${port}`, env, ...listener };
}
