/**
 * `insert`, `remove` and `replace`, each after the write that it reports. `list` names the writes that only the other
 * screens hear of. No list could foresee the pages of an untidy server, so there it hears of them too.
 */
export const editsOf = (world, slot, list, onEdit) => {
  const edit = (write, report) => async pick => {
    await world.tick();
    const { data } = slot.view.shown();
    const row = data[pick % data.length];
    if (row?.owner !== world.session.user || !world.table.find(row.id)) return;
    const { shape, total } = world.setting;
    const isForeseen = shape === 'tidy' && total !== 'drifting' && pick % 4 > 0;
    const answer = await write(row, { name: isForeseen ? list : 'write', params: { atOnce: true } });
    onEdit();
    world.awaits(report(slot.view.result, row, answer));
  };
  const { api } = world;
  return {
    insert: edit(
      (row, config) => api.add({ index: world.table.rows.indexOf(world.table.find(row.id)) + 1 }, config),
      ({ insert }, row, added) => insert(added, row),
    ),
    remove: edit(
      (row, config) => api.remove(row.id, config),
      ({ remove }, row) => remove(row),
    ),
    replace: edit(
      (row, config) => api.change(row.id, {}, config),
      ({ replace }, row, changed) => replace(changed, row),
    ),
  };
};
