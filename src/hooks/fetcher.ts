import { findEntry, notify } from '../core/cache/entries.ts';
import { ignore } from '../core/isolate.ts';
import { send } from '../core/send.ts';
import { isMatcher, matchSnapshots } from '../core/snapshots.ts';
import type { Controller, Host } from './controller.ts';
import { AT_REST, type Run, type RunState } from './run.ts';
import { Runner, withTask } from './runner.ts';
import type { Bind } from './states-hook.ts';
import type { FetcherOptions, UseFetcher } from './types.ts';

const createFetcherController = (host: Host<FetcherOptions>): Controller<RunState, FetcherOptions> => {
  const runner = withTask(new Runner<RunState & { fetching: boolean }>(host), {
    methodFor: run => (run as Run).method,
    async load(method, run) {
      const reply = await send(method, run);
      const entry = findEntry(method);
      if (!run.quiet && entry && entry.cached.expiresAt! >= 0) notify([entry], 'pushed');
      return reply;
    },
    // Fetches do not outdate each other, so the hook is busy until the last one ends.
    derive: runs => ({ loading: runs.size > 0, fetching: runs.size > 0 }),
  });

  const fetch = (target: unknown, ...args: unknown[]): Promise<unknown> =>
    runner.run({
      args,
      manual: true,
      quiet: host.options.updateState === false,
      ...(isMatcher(target) ? { method: matchSnapshots(target)[0], force: true } : { method: target }),
    });

  runner.set(AT_REST);
  return {
    getSnapshot: () => runner.getSnapshot(),
    subscribe: listener => runner.subscribe(listener),
    start: ignore,
    stop: ignore,
    events: runner.events,
    actions: { update: runner.actions.update!, abort: runner.actions.abort!, fetch },
  };
};

export const fetcherHook = <Framework>(bind: Bind): UseFetcher<Framework> =>
  ((options: FetcherOptions = {}) => bind(createFetcherController, options)) as never;
