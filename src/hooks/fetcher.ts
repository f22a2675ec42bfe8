import { isValid } from '../core/cache/content.ts';
import { notify } from '../core/cache/entry.ts';
import { isMatcher, matchSnapshots, withClient } from '../core/client/matchers.ts';
import type { Method } from '../core/send/method.ts';
import { findEntry, isSameRequest } from '../core/send/place.ts';
import { send } from '../core/send/send.ts';
import { ignore } from '../core/values/callbacks.ts';
import { FLAG, readOptions, type Rules } from '../core/values/options.ts';
import { createController, type Controller, type Host } from './controller/controller.ts';
import { SEND_RULES } from './controller/option-rules.ts';
import { AT_REST, type Run, type RunState } from './controller/run.ts';
import { RUN_EVENTS, Runner } from './controller/runner.ts';
import { State } from './controller/state.ts';
import type { Bind } from './controller/states-hook.ts';
import type { FetcherOptions, UseFetcher } from './types.ts';

type FetcherState = RunState & { fetching: boolean };

/** For `createAlova`: whether a fetch shows as `loading`. Default: each does. */
type FetcherArguments = FetcherOptions & { showsAsBusy?(run: Run): boolean };

const RULES: Rules = { ...SEND_RULES, updateState: FLAG };

const createFetcherController = (host: Host<FetcherArguments>): Controller<FetcherState, FetcherArguments> => {
  // Fetches do not outdate each other, so the hook is busy until the last one ends.
  const state = new State<FetcherState>(() => {
    const isBusy = [...runner.runs].some(run => host.options.showsAsBusy?.(run) ?? true);
    return { loading: isBusy, fetching: isBusy, error: failure?.error };
  });
  /** It stays until its request is tried again, or the hook has been idle and fetches anew. */
  let failure: { error: unknown; method?: Method } | undefined;

  const showFailure = (error: unknown, method?: Method): void => {
    failure = error === undefined ? undefined : { error, method };
    state.set();
  };

  const runner: Runner<FetcherState, { target: unknown }> = new Runner(host, state, {
    methodFor: ({ target }) => (isMatcher(target) ? matchSnapshots(withClient(target))[0] : target),
    begin({ method }) {
      if (runner.runs.size === 1 || (failure?.method && isSameRequest(failure.method, method))) failure = undefined;
      return undefined;
    },
    showFailure(error, run) {
      failure = { error, method: run?.method };
      return undefined;
    },
    // Only the latest run comes to `showFailure`.
    failed: ({ method }, error) => showFailure(error, method),
    userChanged: ({ isGone }) => isGone && showFailure(undefined),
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

  const update = (patch: Partial<FetcherState>): void => {
    if ('error' in patch) failure = { error: patch.error };
    state.set(patch);
  };

  state.set(AT_REST);
  return createController(state, {
    start: ignore,
    stop: ignore,
    events: RUN_EVENTS,
    actions: { update, abort: () => runner.abort(), fetch },
  });
};

export const fetcherHook = <Framework>(bind: Bind): UseFetcher<Framework> =>
  ((options: FetcherOptions = {}) => {
    readOptions('useFetcher', RULES, options, {});
    // The app's own object, which may be reactive and is read at each fetch.
    return bind(createFetcherController, options);
  }) as never;
