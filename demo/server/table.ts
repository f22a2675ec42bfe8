import { HttpError } from './route.ts';

/** Rows in memory, oldest first, each given an id. */
export const createTable = <Fields extends object>(noun: string, samples: Fields[] = []) => {
  const rows = new Map<number, Fields & { id: number }>();
  let lastId = 0;

  const get = (id: number) => {
    const row = rows.get(id);
    if (!row) throw new HttpError(404, `That ${noun} no longer exists.`);
    return row;
  };

  const add = (fields: Fields) => {
    rows.set(++lastId, { ...fields, id: lastId });
    return get(lastId);
  };

  for (const sample of samples) add(sample);

  return {
    all: () => [...rows.values()],
    get,
    add,
    update: (id: number, fields: Partial<Fields>) => Object.assign(get(id), fields),
    remove: (id: number) => void rows.delete(get(id).id),
  };
};
