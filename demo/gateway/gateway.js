// Answers reads of /products from the cache, and passes writes on, which make those reads stale.
import { createServer } from 'node:http';
import { RateLimitError, retry } from 'reqwell/server';

const ROUTE = /^\/products(\/\d+)?$/;

const LARGEST_BODY = 10_000;

class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

const readJson = async request => {
  let text = '';
  for await (const chunk of request.setEncoding('utf8')) if (text.length <= LARGEST_BODY) text += chunk;
  if (text.length > LARGEST_BODY) throw new Refusal(413, 'The body is too large.');
  try {
    return JSON.parse(text);
  } catch {
    throw new Refusal(400, 'The body is not JSON.');
  }
};

const toReply = error => {
  const body = error.body ?? { error: error.message };
  if (!(error instanceof RateLimitError)) return { status: error.status ?? 502, body };
  return { status: 429, body, headers: { 'retry-after': Math.ceil(error.retryAfter / 1000) } };
};

const isWorthRetrying = (error, retryTimes) => retryTimes <= 2 && (error.kind === 'network' || error.status >= 500);

export const createGateway = (client, limit) => {
  const read = async path => {
    const method = client.Get(path, { hitSource: 'changeProduct', cacheFor: { mode: 'restore', expire: 60_000 } });
    const body = await retry(method, { retry: isWorthRetrying, backoff: { delay: 100, multiplier: 2 } });
    return { body, headers: { 'x-cache': method.fromCache ? 'hit' : 'miss' } };
  };

  const write = async (path, request) => {
    const method = client.Patch(path, await readJson(request), { name: 'changeProduct' });
    return { body: await limit(method, { key: request.socket.remoteAddress }) };
  };

  const handle = async request => {
    const [path, id] = ROUTE.exec(request.url.split('?')[0]) ?? [];
    if (!path) throw new Refusal(404, 'Try /products or /products/1.');
    if (request.method === 'GET') return read(path);
    if (request.method === 'PATCH' && id) return write(path, request);
    throw new Refusal(405, 'Use GET, or PATCH on one product.');
  };

  return createServer(async (request, response) => {
    const { status = 200, headers, body } = await handle(request).catch(toReply);
    response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(`${JSON.stringify(body)}\n`);
  });
};
