// The service behind the gateway: a slow catalogue of sample products, kept in memory.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';

const SLOWNESS = 300;

/** Starts it on a free port, and gives its URL. */
export const startSampleOrigin = async () => {
  const products = [1, 2, 3].map(id => ({ id, name: `Sample product ${id}`, price: id * 10 }));

  const answer = async request => {
    if (request.url === '/products') return [200, products];
    const product = products.find(({ id }) => request.url === `/products/${id}`);
    if (!product) return [404, { error: 'There is no such product.' }];
    if (request.method !== 'PATCH') return [200, product];
    const price = (await json(request).catch(() => null))?.price;
    return Number.isFinite(price) ? [200, Object.assign(product, { price })] : [422, { error: 'Send a price.' }];
  };

  const server = createServer(async (request, response) => {
    await setTimeout(SLOWNESS);
    const [status, body] = await answer(request);
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
};
