import { setup } from './setup.ts';

export const idsOf = rows => rows.map(row => row.id);

/** A server with rows 1 to `count`, which pages them and may filter them by parity. */
export const setupList = async (count, options = {}, shape = (data, total) => ({ data, total })) => {
  const list = { rows: Array.from({ length: count }, (_row, index) => ({ id: index + 1 })) };
  const { client, server } = await setup(options, ({ query: { page, size, odd } }) => {
    const rows = list.rows.filter(row => odd !== 'true' || row.id % 2);
    return shape(rows.slice((page - 1) * size, page * size), rows.length);
  });
  return Object.assign(list, {
    client,
    server,
    getPage: (page, size, odd) => client.Get('/rows', { params: { page, size, odd }, hitSource: 'edit' }),
    edit: () => client.Post('/edit', {}, { name: 'edit' }),
    remove: (...ids) => (list.rows = list.rows.filter(row => !ids.includes(row.id))),
    /** The page of each request for rows so far. */
    pages: () => server.requests.filter(({ path }) => path === '/rows').map(({ query }) => +query.page),
  });
};
