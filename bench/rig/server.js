import { once } from 'node:events';
import { createServer } from 'node:http';
import { bodyAt, JSON_HEADERS } from './data.js';

/** Serves the sample API on a free port, for as long as this process has anything else to do. */
export const startServer = async () => {
  const server = createServer((request, response) => {
    const body = bodyAt(request.url);
    response.writeHead(200, { ...JSON_HEADERS, 'content-length': body.length }).end(body);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
};
