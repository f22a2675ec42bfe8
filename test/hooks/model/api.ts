import { createClient } from 'reqwell';
import { autoRefresh, invalidateByPath, records } from 'reqwell/plugins';
import { textStore } from '../../support/queue.ts';

/** What keeps the screens true where no read declares anything. */
const plugins = () => [
  invalidateByPath({ paths: (_method, own) => [...own, '/feed'] }),
  records({ identify: ({ id }) => id !== undefined && `row:${JSON.stringify(id)}` }),
  autoRefresh({ olderThan: 0 }),
];

/** How a read hears of writes. A list is not told of a write that the app reports to it with an edit. */
const hitSourceFor = list => ({ hitSource: ['write', ...['pages', 'feed'].filter(name => name !== list)] });

/** The app's client, and every method that it makes. */
export const createApi = ({ signIn, cached, isUndeclared }, session, requestAdapter) => {
  const staleAfter = list => (isUndeclared ? {} : hitSourceFor(list));
  const client = createClient({
    id: 'model',
    ssr: false,
    requestAdapter,
    l2Cache: textStore(),
    plugins: isUndeclared ? plugins() : [],
    beforeRequest: method => void (method.config.headers.authorization = session.user),
    ...(!cached && { cacheFor: null }),
    ...(signIn !== 'clear' && { identity: session.identity }),
  });
  return {
    client,
    row: (id, params) => client.Get(`/rows/${id}`, { params, ...staleAfter() }),
    page: (page, size, onlyOdd) => client.Get('/rows', { params: { page, size, onlyOdd }, ...staleAfter('pages') }),
    slice: (cursor, onlyOdd) => client.Get('/feed', { params: { cursor, onlyOdd }, ...staleAfter('feed') }),
    add: (body, config) => client.Post('/rows', body, { name: 'write', ...config }),
    change: (id, body, config) => client.Put(`/rows/${id}`, body, { name: 'write', ...config }),
    remove: (id, config) => client.Delete(`/rows/${id}`, undefined, { name: 'write', ...config }),
  };
};
