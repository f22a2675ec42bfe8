/** One user's rows, and every way in which the server gives them out. It is also what the screens are held to. */
export const createTable = (owner, { count, shape }) => {
  let lastId = 0;
  const rows = [];
  const matching = onlyOdd => rows.filter(row => !onlyOdd || row.odd);
  /** A ragged server cuts its pages first, and then takes out what the user may not see. */
  const isVisible = row => shape !== 'ragged' || row.id % 5 < 3;
  const cut = (all, start, end) => {
    const repeats = shape === 'overlapping' && start > 0 && start < all.length;
    return all.slice(repeats ? start - 1 : start, end).filter(isVisible);
  };

  const table = {
    rows,
    find: id => rows.find(row => row.id === id),
    count: onlyOdd => matching(onlyOdd).length,
    visible: onlyOdd => matching(onlyOdd).filter(isVisible),
    page: (page, size, onlyOdd) => cut(matching(onlyOdd), (page - 1) * size, page * size),

    /** A cursor names a rank, and so outlives its row. */
    slice(cursor, onlyOdd) {
      const all = matching(onlyOdd);
      const [side, rank] = (cursor ?? 'after_-Infinity').split('_');
      const border = all.filter(row => row.rank <= Number(rank)).length;
      const [start, end] = side === 'after' ? [border, border + 3] : [Math.max(border - 3, 0), border];
      return {
        data: cut(all, start, end),
        next: end < all.length ? `after_${side === 'after' ? all[end - 1].rank : rank}` : '',
        previous: start > 0 ? `until_${side === 'after' ? rank : all[start - 1].rank}` : null,
      };
    },

    insert(index, odd = true) {
      const [before, after] = [rows[index - 1]?.rank, rows[index]?.rank];
      const rank = after === undefined ? (before ?? 0) + 1 : ((before ?? after - 2) + after) / 2;
      const row = { id: ++lastId, owner, odd, rank, version: 0 };
      rows.splice(index, 0, row);
      return row;
    },
    change(id) {
      const row = table.find(id);
      return row && (rows[rows.indexOf(row)] = { ...row, version: row.version + 1 });
    },
    remove: id => table.find(id) && rows.splice(rows.indexOf(table.find(id)), 1)[0],
  };
  for (let index = 0; index < count; index++) table.insert(index, index % 2 === 0);
  return table;
};
