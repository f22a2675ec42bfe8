import { deepStrictEqual, ok } from 'node:assert';

export const ignore = () => {};

/** 0 stands for no row, for which a handler gives `null`. */
const idOf = pick => pick % 6;

const checkRow = ({ table }, id, { data, error }, mayKeep) => {
  const row = table.find(id);
  deepStrictEqual(error, id && !row ? 404 : undefined);
  // A row that was deleted while it was on screen stays beside its 404.
  if (error && data) ok(mayKeep || data.id === id, `It is not row ${id}`);
  else deepStrictEqual(data, row);
};

/** One fixed row, through each hook that can read one. */
export const plain = (world, _slot, { variant }) => {
  const id = (variant % 2) + 1;
  const hook = ['useRequest', 'useRetriableRequest', 'useSQRequest'][variant % 3];
  return {
    inputs: {},
    use: hooks => hooks[hook](world.api.row(id)),
    actions: { send: (_pick, { send }) => void send().catch(ignore) },
    check: shown => checkRow(world, id, shown),
    follows: () => [`/rows/${id}`],
  };
};

const following = (world, slot, { keepPrevious, debounce }, use, isSendable = _id => true) => {
  const inputs = { id: 1 };
  let clearsAtMove = 0;
  const move = id => {
    if (id !== inputs.id) clearsAtMove = world.clears;
    slot.set({ id });
  };
  /** `clear()` drops a debounced send, and a hook that followed nothing before it hears of no invalidation. */
  const wasDropped = ({ data, error }) => debounce && clearsAtMove !== world.clears && !data && !error;
  return {
    inputs,
    use: (hooks, { id }) => use(hooks, () => (id.get() ? world.api.row(id.get()) : null), id),
    actions: {
      move: pick => move(idOf(pick)),
      'move on': () => move(idOf(inputs.id + 1)),
      send: (_pick, { send }) => void send().catch(ignore),
    },
    get keepsFailure() {
      return !isSendable(inputs.id);
    },
    checkFailed: ({ data }) =>
      ok(keepPrevious || !data || data.id === inputs.id, 'The last row stays beside a failure'),
    check: shown => isSendable(inputs.id) && !wasDropped(shown) && checkRow(world, inputs.id, shown, keepPrevious),
    follows: () => (isSendable(inputs.id) ? [`/rows/${inputs.id}`] : []),
  };
};

export const tracked = (world, slot, options) =>
  following(world, slot, { ...options, debounce: 0 }, ({ useRequest }, handler) =>
    useRequest(handler, { track: true, keepPrevious: options.keepPrevious }),
  );

export const watcher = (world, slot, options) => {
  const { keepPrevious, debounce, variant } = options;
  const isSendable = id => variant % 2 === 0 || id !== 3;
  const use = ({ useWatcher }, handler, id) =>
    useWatcher(handler, [id.watched], {
      immediate: true,
      keepPrevious,
      debounce,
      sendable: () => isSendable(id.get()),
    });
  return following(world, slot, options, use, isSendable);
};

/** A read that the user asks for by hand, and which is therefore theirs. */
export const asked = (world, _slot, { variant, keepPrevious }) => {
  let last;
  const idNow = () => (last?.visit === world.visit ? last.id : 0);
  const hook = ['useRequest', 'useRetriableRequest', 'useSQRequest'][variant % 3];
  return {
    inputs: {},
    mounting: () => (last = undefined),
    use: hooks => hooks[hook]((id, by) => world.api.row(id, { by }), { immediate: false, keepPrevious }),
    actions: {
      send(pick, { send }) {
        last = { id: idOf(pick) + 1, visit: world.visit, user: world.session.user, clears: world.clears };
        send(last.id, last.user).catch(ignore);
        return world.tick();
      },
    },
    check(shown) {
      // The hook may have missed that its user was away.
      const isBack = last?.user === world.session.user && last.clears === world.clears && (shown.data || shown.error);
      checkRow(world, isBack ? last.id : idNow(), shown, keepPrevious !== false);
    },
    follows: () => (last ? [`/rows/${last.id}`] : []),
  };
};

export const many = (world, slot) => {
  const inputs = { ids: [1, 2] };
  return {
    inputs,
    use: ({ useRequests }, { ids }) => useRequests(() => ids.get().map(id => (id ? world.api.row(id) : null))),
    actions: {
      add: pick => slot.set({ ids: [...inputs.ids, idOf(pick)] }),
      drop: pick => slot.set({ ids: inputs.ids.toSpliced(pick % inputs.ids.length, 1) }),
      reverse: () => slot.set({ ids: inputs.ids.toReversed() }),
      refresh: (_pick, { refresh }) => world.awaits(refresh()),
    },
    check({ data, errors, error }) {
      deepStrictEqual([data.length, error], [inputs.ids.length, errors.find(Boolean)]);
      for (const [index, id] of inputs.ids.entries())
        checkRow(world, id, { data: data[index] ?? undefined, error: errors[index] ?? undefined });
    },
    follows: () => inputs.ids.map(id => `/rows/${id}`),
  };
};

/** It fetches the rows that the other screens show. */
export const fetcher = (world, _slot, { variant }) => {
  let failedIn;
  let mounts = 0;
  return {
    inputs: {},
    keepsFailure: true,
    mounting() {
      mounts++;
      failedIn = undefined;
    },
    use: ({ useFetcher }) => useFetcher({ force: variant % 2 === 1 }),
    actions: {
      fetch(pick, { fetch }) {
        const [visit, mount] = [world.visit, mounts];
        failedIn = undefined;
        fetch(world.api.row(idOf(pick) + 1)).catch(
          () => mount === mounts && visit === world.visit && (failedIn = visit),
        );
      },
    },
    check: ({ error }) => ok(error || failedIn !== world.visit, 'A failure does not show'),
    follows: () => [],
  };
};

export const auto = (world, _slot, { variant }) => {
  const pollingTime = variant % 2 ? 30_000 : 0;
  const dispatch = type => () => void window.dispatchEvent(new Event(type));
  return {
    inputs: {},
    use: ({ useAutoRequest }) =>
      useAutoRequest(() => world.api.row(2, pollingTime ? { polled: true } : {}), { pollingTime }),
    actions: { focus: dispatch('focus'), online: dispatch('online') },
    check: shown => checkRow(world, 2, shown),
    follows: () => ['/rows/2'],
  };
};
