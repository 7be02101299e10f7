import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** A JSON server. `handle` gives `{ status?, headers?, body }`, or nothing to leave the request hanging. */
export async function serveJson(handle) {
  const server = createServer(async (incoming, response) => {
    const bytes = await buffer(incoming);
    const { pathname, searchParams } = new URL(incoming.url, 'http://localhost');
    const reply = handle({
      method: incoming.method,
      path: pathname,
      query: Object.fromEntries(searchParams),
      headers: incoming.headers,
      size: bytes.length,
      body: bytes.length > 0 ? JSON.parse(bytes.toString()) : undefined,
    });
    if (!reply) return;
    const { status = 200, headers, body } = reply;
    response.writeHead(status, { 'content-type': 'application/json', ...headers });
    response.end(typeof body === 'string' ? body : JSON.stringify(body));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}
