import { vi } from 'vitest';

const onNetwork =
  move =>
  ({ network }, _slots, { pick }) => {
    const trip = network.underWay[pick % network.underWay.length];
    if (trip) network[move](trip);
  };

const clear = world => {
  world.visit++;
  world.clears++;
  world.upsets++;
  world.isUntold = true;
  void world.api.client.clear();
};

/** What each kind of step does. A slot is the place of one screen, which is mounted or not. */
export const STEPS = {
  act: (_world, slots, { screen, action, pick }) => slots[screen % slots.length].act(action, pick),
  toggle: (_world, slots, { screen }) => slots[screen % slots.length].toggle(),
  remount(_world, slots, { screen }) {
    slots[screen % slots.length].toggle();
    slots[screen % slots.length].toggle();
  },

  arrive: onNetwork('arrive'),
  answer: onNetwork('answer'),
  fail: onNetwork('fail'),
  wait({ setting }, _slots, { action, pick }) {
    vi.advanceTimersByTime([50, 300, 1500, 400_000][pick % 4]);
    if (setting.isUndeclared) window.dispatchEvent(new Event(action % 2 ? 'focus' : 'online'));
  },

  write({ api }, _slots, { action, pick }) {
    const id = (pick % 6) + 1;
    void [api.add({ index: pick }), api.change(id, {}), api.remove(id)][action % 3].result();
  },

  'outside edit'(world, _slots, { action, pick }) {
    const { table } = world;
    const id = table.rows[pick % table.rows.length]?.id;
    if (action % 4 === 0) table.insert(pick % (table.rows.length + 1), action % 8 === 0);
    else if (action % 4 === 1) table.change(id);
    else if (action % 4 === 2) table.remove(id);
    else table.rows.splice(pick % 5, 6);
    world.upsets++;
    world.tell();
  },

  clear,

  'sign in'(world, slots) {
    const { signIn } = world.setting;
    world.visit++;
    world.upsets++;
    if (signIn === 'both' || signIn === 'clear') clear(world);
    world.session.change();
    if (signIn === 'unwatched') Object.assign(world, { isUntold: true, isUserUnseen: true });
    else for (const { view } of slots) view?.render();
  },
};
