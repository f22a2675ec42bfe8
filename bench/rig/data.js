// The sample API that every library is pointed at.

export const BASE_URL = 'http://127.0.0.1';

export const PAGE_SIZE = 10;

export const range = (length, start = 0) => Array.from({ length }, (_, index) => start + index);

export const rowOf = id => ({ id, title: `Sample row ${id}`, done: id % 2 === 0, tags: ['home', 'soon'] });

export const listOf = length => range(length).map(rowOf);

const ROUTES = {
  rows: rowOf,
  lists: listOf,
  groups: (group, id) => (id === undefined ? { saved: group } : rowOf(id)),
  pages: (pageCount, page) => ({
    data: range(PAGE_SIZE, (page - 1) * PAGE_SIZE).map(rowOf),
    total: pageCount * PAGE_SIZE,
    next: page < pageCount ? page + 1 : null,
  }),
};

/** The JSON at a path such as `/rows/7`. */
export const bodyAt = path => {
  const [, route, ...numbers] = path.split('/');
  return JSON.stringify(ROUTES[route](...numbers.map(Number)));
};

export const JSON_HEADERS = { 'content-type': 'application/json' };
