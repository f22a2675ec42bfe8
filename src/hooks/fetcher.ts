import { isValid } from '../core/cache/content.ts';
import { notify } from '../core/cache/entry.ts';
import { isMatcher, matchSnapshots } from '../core/client/matchers.ts';
import { findEntry } from '../core/send/place.ts';
import { send } from '../core/send/send.ts';
import { ignore } from '../core/values/callbacks.ts';
import { FLAG, readOptions, type Rules } from '../core/values/options.ts';
import { createController, type Controller, type Host } from './controller/controller.ts';
import { SEND_RULES } from './controller/option-rules.ts';
import { AT_REST, type RunState } from './controller/run.ts';
import { RUN_EVENTS, Runner } from './controller/runner.ts';
import { State } from './controller/state.ts';
import type { Bind } from './controller/states-hook.ts';
import type { FetcherOptions, UseFetcher } from './types.ts';

type FetcherState = RunState & { fetching: boolean };

const RULES: Rules = { ...SEND_RULES, updateState: FLAG };

const createFetcherController = (host: Host<FetcherOptions>): Controller<FetcherState, FetcherOptions> => {
  // Fetches do not outdate each other, so the hook is busy until the last one ends.
  const state = new State<FetcherState>(() => ({ loading: runner.runs.size > 0, fetching: runner.runs.size > 0 }));

  const runner: Runner<FetcherState, { target: unknown }> = new Runner(host, state, {
    methodFor: ({ target }) => (isMatcher(target) ? matchSnapshots(target)[0] : target),
    async load(method, run) {
      const reply = await send(method, run);
      const entry = findEntry(method);
      if (!run.quiet && entry && isValid(entry.shown)) notify([entry], 'pushed');
      return reply;
    },
  });

  const fetch = (target: unknown, ...args: unknown[]): Promise<unknown> => {
    const quiet = host.options.updateState === false;
    return runner.run({ target, args, quiet, manual: true, force: isMatcher(target) || undefined });
  };

  state.set(AT_REST);
  return createController(state, {
    start: ignore,
    stop: ignore,
    events: RUN_EVENTS,
    actions: { update: (patch: Partial<FetcherState>) => state.set(patch), abort: () => runner.abort(), fetch },
  });
};

export const fetcherHook = <Framework>(bind: Bind): UseFetcher<Framework> =>
  ((options: FetcherOptions = {}) => {
    readOptions('useFetcher', RULES, options, {});
    // The app's own object, which may be reactive and is read at each fetch.
    return bind(createFetcherController, options);
  }) as never;
