import { createSignal } from 'solid-js';
import { fromStore, writable } from 'svelte/store';
import { shallowRef } from 'vue';

/** Who is signed in. Where that is reactive, reading `identity` is tracked by Vue, Svelte and Solid alike. */
export const createSession = isReactive => {
  const inVue = shallowRef('ann');
  const [inSolid, setInSolid] = createSignal('ann');
  const store = writable('ann');
  const inSvelte = fromStore(store);
  let isTracked = isReactive;

  const session = {
    user: 'ann',
    identity() {
      if (isTracked) void [inVue.value, inSolid(), inSvelte.current];
      return session.user;
    },
    change() {
      session.user = session.user === 'ann' ? 'bob' : 'ann';
      inVue.value = session.user;
      setInSolid(session.user);
      store.set(session.user);
    },
    /** Until its client is collected, the hooks of later histories read `identity` too. */
    end: () => (isTracked = false),
  };
  return session;
};
