import jsonServer from 'json-server';
import { createClient } from 'reqwell';
import { describe, expect, it, onTestFinished } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';

const start = async () => {
  const posts = Array.from({ length: 5 }, (_post, index) => ({ id: index + 1 }));
  const app = jsonServer.create().use(jsonServer.bodyParser).use(jsonServer.router({ posts }));
  const http = await new Promise(resolve => {
    const listening = app.listen(0, '127.0.0.1', () => resolve(listening));
  });
  onTestFinished(() => void http.close().closeAllConnections());
  const client = createClient({ baseURL: `http://127.0.0.1:${http.address().port}` });
  const getPosts = (page, size) =>
    client.Get('/posts', {
      params: { _page: page, _limit: size },
      hitSource: 'posts',
      transform: (data, headers) => ({
        data,
        total: headers.get('x-total-count'),
        next: /_page=(\d+)[^>]*>; rel="next"/.exec(headers.get('link'))?.[1],
      }),
    });
  return { client, getPosts };
};

describe.each(frameworks)('against json-server, in $name', ({ mount }) => {
  it('pages with the total in a header, through a removal and an addition', async () => {
    const { client, getPosts } = await start();
    const view = mount(({ usePagination }) => usePagination(getPosts, { initialPage: 3, initialPageSize: 2 }));
    await view.shows({ data: [{ id: 5 }], total: 5, pageCount: 3, isLastPage: true });
    await client.Delete('/posts/5', undefined, { name: 'posts' });
    await view.result.remove({ id: 5 });
    await view.shows({ data: [{ id: 3 }, { id: 4 }], page: 2, total: 4 });
    await client.Post('/posts', { title: 'New' }, { name: 'posts' });
    await view.shows({ total: 5, isLastPage: false });
  });

  it('follows the links as cursors', async () => {
    const { getPosts } = await start();
    const view = mount(
      ({ useCursorPagination }) =>
        useCursorPagination(page => getPosts(page, 3), { initialCursor: 1, next: response => response.next }),
      { fields: ['data', 'hasNext'] },
    );
    await view.shows({ hasNext: true });
    await view.result.loadNext();
    await view.shows({ hasNext: false });
    expect(view.screen().data).toHaveLength(5);
  });

  it('retries until a post exists', async () => {
    const { client } = await start();
    const view = mount(({ useRetriableRequest }) =>
      useRetriableRequest(client.Get('/posts/6'), { retry: () => true, backoff: { delay: 5 } }),
    );
    await view.shows({ error: 'http', loading: true });
    await client.Post('/posts', {});
    await view.shows({ data: { id: 6 }, loading: false });
  });
});
