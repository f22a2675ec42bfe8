import { expect, it } from 'vitest';
import { describeInBrowser, isFirefox, openPage } from '../support/browser.ts';
import { rowsOf } from '../support/devtools.ts';
import { bundle } from '../support/processes.ts';
import { Reply, startServer, until } from '../support/server.ts';
import { events, held, inTurn, lines, QUICK, SSE, untilClosed } from '../support/streams.ts';

const SCRIPT = await bundle('test/browser/stream/page.ts');
const PAGE = new Reply(200, `<script type="module">${SCRIPT}</script>`, { 'content-type': 'text/html; charset=utf-8' });

/** A page whose server answers `/feed` by the handler. `requests` has those that were for it. */
const open = async handler => {
  const requests = [];
  const server = await startServer(request => {
    if (request.path !== '/feed') return request.path === '/' ? PAGE : new Reply(204);
    requests.push(request);
    return handler(request);
  });
  const page = await openPage(server.url, { expectedErrors: [/Failed to load resource/] });
  const untilReceived = data => until(async () => expect(await page.evaluate(() => received)).toEqual(data));
  return { page, requests, untilReceived };
};

describeInBrowser('stream', () => {
  it('reconnects after a break, with its id as UTF-8, until a 204', async () => {
    const { page, requests, untilReceived } = await open(
      inTurn(held('\ufeffid: é😀\rdata: a\r\rdata: cut'), events('data: b\n\n')),
    );
    const outcome = page.evaluate(options => outcomeOf(client.Get('/feed'), options), QUICK);
    await untilReceived(['a']);
    requests[0].response.destroy();
    expect(await outcome).toEqual({ data: ['a', 'b'] });
    expect(Buffer.from(requests[2].headers['last-event-id'], 'latin1').toString()).toBe('é😀');
  });

  it('reads NDJSON from a POST', async () => {
    const { page } = await open(({ body }) => lines(`${body}\n2`));
    expect(await page.evaluate(() => outcomeOf(client.Post('/feed', { n: 1 })))).toEqual({ data: [{ n: 1 }, 2] });
  });

  it('goes past the HTTP cache, and closes connections that have gone quiet', async () => {
    const { page, requests, untilReceived } = await open(
      held('data: a\n\n', { ...SSE, 'cache-control': 'max-age=60' }),
    );
    const outcomes = page.evaluate(() => Promise.all([1, 2].map(() => outcomeOf(client.Get('/feed')))));
    await untilReceived(['a', 'a']);
    expect(requests).toHaveLength(2);
    await page.evaluate(() => client.clear());
    expect(await outcomes).toMatchObject([{ kind: 'abort' }, { kind: 'abort' }]);
    for (const request of requests) await untilClosed(request);
  });

  it.skipIf(isFirefox)('has a row in the inspector for each connection', async () => {
    const { page } = await open(inTurn(events('data: a\n\n'), new Reply(503)));
    const outcome = await page.evaluate(options => outcomeOf(inspectedClient().Get('/feed'), options), QUICK);
    expect(outcome).toEqual({ data: ['a'] });
    await rowsOf(page).toEqual([
      'GET /feed network retried 204 TIME The last try failed',
      'GET /feed network failed 503 TIME Caching is off for it',
      'GET /feed network 200 TIME Caching is off for it',
    ]);
  });

  it('is refused by the XHR adapter before anything is sent', async () => {
    const { page, requests } = await open(held());
    expect(await page.evaluate(() => outcomeOf(xhrClient.Get('/feed'), { format: 'sse' }))).toEqual({
      data: [],
      kind: 'request',
      message: 'GET /feed: XMLHttpRequest cannot read a stream as it arrives. Use adapterFetch',
    });
    expect(requests).toEqual([]);
  });
});
