import { ok } from 'node:assert';
import { ignore } from './reads.ts';

/* Each write names its author, whom the server compares with its credentials. */

export const retriedWrite = world => ({
  inputs: {},
  keepsFailure: true,
  use: ({ useRetriableRequest }) => useRetriableRequest(body => world.api.add(body), { immediate: false }),
  actions: {
    send(index, { send }) {
      world.awaits(send({ index, by: world.session.user }).catch(ignore));
      // The first try leaves at once, as whoever is there by the end of this tick.
      return world.tick();
    },
  },
  check: ignore,
  follows: () => [],
});

export const queuedWrite = (world, _slot, { variant, index: slot }) => {
  const behavior = ['silent', 'queue', 'static'][variant % 3];
  const stored = [];
  let count = 0;
  return {
    inputs: {},
    keepsFailure: true,
    use: ({ useSQRequest }) =>
      useSQRequest(body => world.api.add(body), { immediate: false, behavior, maxRetryTimes: 2, retryError: /./ }),
    actions: {
      send(index, { send }) {
        const body = { index, by: world.session.user, mark: `${slot} ${++count}` };
        const { clears } = world;
        send(body).then(() => stored.push({ ...body, clears }), ignore);
        return behavior === 'static' ? world.tick() : undefined;
      },
    },
    check() {
      // `clear()` pauses the queue, and nothing shows it a change of `identity` until the client is used.
      const isDue = ({ by, clears }) => by === world.session.user && clears === world.clears && world.visit === 0;
      for (const { mark } of stored.filter(isDue))
        ok(
          world.network.sent.some(({ body }) => body.mark === mark),
          `Write ${mark} was never sent`,
        );
    },
    follows: () => [],
  };
};
