import { invalidateCache } from 'reqwell';
import { bootSilentFactory } from 'reqwell/offline';
import { vi } from 'vitest';
import { createApi } from './api.ts';
import { createNetwork } from './network.ts';
import { createServer } from './server.ts';
import { createSession } from './session.ts';

/** The pauses after which a page that has sent nothing is quiet, in ms. */
const PAUSES = [250, 2000, 60_000];

const MOST_ROUNDS = 400;

const nextTask = () => new Promise(resolve => setImmediate(resolve));

/** All of one history but its screens: the server, the network, the user and the client. */
export const createWorld = (setting, tasksInTick) => {
  const server = createServer(setting);
  const session = createSession(setting.signIn !== 'unwatched');
  const network = createNetwork(server, {
    onWrite: () => world.upsets++,
    onFailure({ isLostWrite }) {
      world.upsets++;
      world.hasFailed = true;
      world.isUntold ||= isLostWrite;
    },
  });
  const api = createApi(setting, session, network.requestAdapter);
  const stopQueues = bootSilentFactory({ client: api.client });

  const world = {
    setting,
    server,
    session,
    network,
    api,
    /** Counts all that may move a list without its being asked to. */
    upsets: 0,
    /** Goes up with each change of user, and each `clear()`. */
    visit: 0,
    clears: 0,
    /** Whether the network has failed since the screens were last right. */
    hasFailed: false,
    /** Whether something has happened that the hooks need not act on until the next invalidation. */
    isUntold: false,
    /** Whether the user has changed in a way that a hook sees only when it next acts. */
    isUserUnseen: false,
    /** Whether some cursor list has both `maxPages` and `restorePages`. */
    hasRestorableWindow: false,
    /** How many of the promises given to `awaits` have yet to settle. */
    unsettled: 0,

    get table() {
      return server.tables[session.user];
    },

    /** The requests so far, but for polls, which never end. */
    countSent: () => network.sent.filter(({ query }) => !query.polled).length,

    awaits(promise) {
      world.unsettled++;
      void promise.finally(() => world.unsettled--);
    },

    async tick() {
      for (let task = 0; task < tasksInTick; task++) await nextTask();
    },

    /** As a message from the server would. */
    tell() {
      world.isUntold = false;
      world.isUserUnseen = false;
      void invalidateCache();
    },

    /** Answers everything, in an order that `pick` decides, and lets time pass until nothing more comes. */
    async drain(pick = 0) {
      for (let round = 0, pauses = 0; pauses <= PAUSES.length; round++) {
        if (round > MOST_ROUNDS) throw new Error(`It never rests: ${network.sent.at(-1).url}`);
        await world.tick();
        const trip = network.underWay[(pick * (round + 1)) % network.underWay.length];
        if (!trip) vi.advanceTimersByTime(pauses < PAUSES.length ? PAUSES[pauses] : 0);
        else network.answer(trip);
        if (!trip) pauses++;
        else if (!trip.request.query.polled) pauses = 0;
      }
    },

    async end() {
      stopQueues();
      session.end();
      await api.client.clear();
      await world.tick();
      vi.clearAllTimers();
    },
  };
  return world;
};
