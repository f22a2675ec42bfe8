import { createServer } from 'node:http';
import { onTestFinished, vi } from 'vitest';

/** Waits for a condition, which may be an assertion. */
export const until = check => vi.waitFor(check, { interval: 2, timeout: 5000 });

/** A response other than JSON with status 200. */
export class Reply {
  constructor(status, body?, headers = {}) {
    Object.assign(this, { status, body, headers });
  }
}

const write = (response, result) => {
  const { status, body, headers } = result instanceof Reply ? result : new Reply(200, result);
  const isRaw =
    result instanceof Reply && (body === undefined || typeof body === 'string' || body instanceof Uint8Array);
  response.writeHead(status, isRaw ? headers : { 'content-type': 'application/json', ...headers });
  response.end(isRaw ? body : JSON.stringify(body));
};

/**
 * A loopback server for one test. By default it answers with how often the URL has been asked for.
 * The handler runs as a request arrives. While the server holds, the answer waits for `release`.
 */
export const startServer = async (handler = request => ({ count: request.count })) => {
  const requests = [];
  let isHolding = () => false;

  const http = createServer(async (incoming, response) => {
    const chunks = await incoming.toArray().catch(() => []);
    const { pathname, searchParams } = new URL(incoming.url, 'http://localhost');
    const request = {
      method: incoming.method,
      url: incoming.url,
      path: pathname,
      query: Object.fromEntries(searchParams),
      headers: incoming.headers,
      body: Buffer.concat(chunks).toString(),
      count: server.count(incoming.url, incoming.method) + 1,
      wasAborted: false,
      response,
    };
    requests.push(request);
    response.on('close', () => (request.wasAborted = !response.writableEnded));
    const released = isHolding(request) && new Promise(resolve => (request.release = resolve));
    const result = await Promise.resolve(server.handler(request));
    const replacement = await released;
    if (!response.headersSent && !response.destroyed) write(response, replacement || result);
  });
  await new Promise(resolve => http.listen(0, '127.0.0.1', resolve));

  const server = {
    url: `http://127.0.0.1:${http.address().port}`,
    requests,
    handler,
    count: (url, method = 'GET') => requests.filter(each => each.url === url && each.method === method).length,
    urls: () => requests.map(each => each.url),
    hold: (test = () => true) => void (isHolding = test),
    resume() {
      isHolding = () => false;
      for (const request of requests) request.release?.();
    },
    /** The request that arrives in this place, counted from 1. */
    async request(number) {
      await until(() => {
        if (requests.length < number) throw new Error(`Only ${requests.length} of ${number} requests arrived`);
      });
      return requests[number - 1];
    },
    close() {
      http.closeAllConnections();
      return new Promise(resolve => http.close(resolve));
    },
  };
  onTestFinished(server.close);
  return server;
};
