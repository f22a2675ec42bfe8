import { createTable } from './table.ts';

/** Gives each user their own rows, and notes each request that goes out as somebody who did not make it. */
export const createServer = setting => {
  const tables = {
    ann: createTable('ann', setting),
    bob: createTable('bob', { ...setting, count: setting.count + 2 }),
  };
  const faults = [];
  let drift = 0;

  const totalOf = count => ({ true: count, none: undefined, drifting: count + (++drift % 7) })[setting.total];

  const inspect = ({ type, url, user, query, body }) => {
    const { by = user, record } = { ...query, ...body };
    if (by !== user) faults.push(`${type} ${url} was made by ${by}, and sent as ${user}`);
    if (record && !url.startsWith(`/rows/${record}`)) faults.push(`${type} ${url} holds the form of row ${record}`);
  };

  /** Gives nothing for a 404. */
  const handle = ({ type, path, user, query, body }) => {
    const table = tables[user];
    const id = Number(path.split('/')[2]);
    const onlyOdd = query.onlyOdd === 'true';
    if (type === 'POST') return table.insert((body.index ?? 0) % (table.rows.length + 1));
    if (type === 'PUT') return table.change(id);
    if (type === 'DELETE') return table.remove(id);
    if (path === '/feed') return table.slice(query.cursor, onlyOdd);
    if (path !== '/rows') return table.find(id);
    return { data: table.page(Number(query.page), Number(query.size), onlyOdd), total: totalOf(table.count(onlyOdd)) };
  };

  return { tables, faults, inspect, handle };
};
