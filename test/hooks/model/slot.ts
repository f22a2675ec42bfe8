import { SCREENS } from './screens/index.ts';

/** The place of one screen. Its inputs outlive an unmount, as a route's do. */
export const createSlot = (world, options, index, mount) => {
  const slot = {
    name: `${options.kind} ${index}`,
    /** Missing while it is not mounted. */
    view: undefined,
    set(changes, alongside) {
      Object.assign(screen.inputs, changes);
      slot.view.set(changes, alongside);
    },
    toggle() {
      const { view } = slot;
      view?.unmount();
      if (!view) screen.mounting?.();
      slot.view = view ? undefined : mount(screen.use, { ...screen.inputs });
    },
    act(action, pick) {
      slot.lastAction = 'mount';
      if (!slot.view) return slot.toggle();
      const actions = Object.entries(screen.actions);
      const [name, act] = actions[action % actions.length];
      slot.lastAction = name;
      return act(pick, slot.view.result);
    },
  };
  const screen = SCREENS[options.kind](world, slot, { ...options, index });
  return Object.assign(slot, { screen });
};
