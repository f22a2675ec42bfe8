import { useEffect, useLayoutEffect, useMemo, useState, useSyncExternalStore } from 'react';
import { exposeResult, type Controller, type Host } from '../../../hooks/controller.ts';
import { subjectOf, type RequestArguments } from '../../../hooks/request.ts';
import type { Bind } from '../../../hooks/states-hook.ts';

declare module '../../../hooks/states-hook.ts' {
  interface StateShapes<Fields> {
    react: Readonly<Fields>;
  }
}

type State = Record<string, unknown>;

/** What the last committed render used, for the functions that outlive it. */
interface Committed {
  controller?: Controller<object, never>;
  state?: State;
  handlers?: Host['handlers'];
  actions?: Controller['actions'];
}

export const bind: Bind = (createController, options) => {
  const [committed] = useState<Committed>({});
  const [host, controller, subscribe] = useMemo(() => {
    const newHost: Host<typeof options> = {
      options,
      handlers: [],
      used: new Set(),
      read: input => input,
      change: (state, updater) => (state as [unknown, (update: unknown) => void])[1](updater),
    };
    const created = createController(newHost);
    const hasNews = (): boolean =>
      Object.entries(created.getSnapshot()).some(
        ([name, value]) => newHost.used.has(name) && value !== committed.state![name],
      );
    return [newHost, created, (render: () => void) => created.subscribe(() => hasNews() && render())];
  }, [subjectOf(options as RequestArguments)]);

  const state = {
    ...useSyncExternalStore(subscribe, controller.getSnapshot, controller.getSnapshot),
    ...controller.preview?.(options),
  };
  const handlers: Host['handlers'] = [];

  // React 18 warns of a layout effect on a server.
  (typeof window === 'undefined' ? useEffect : useLayoutEffect)(() => {
    Object.assign(committed, { controller, state, handlers });
    Object.assign(host, { options, handlers });
    controller.sync?.();
  });

  useEffect(() => {
    host.handlers = committed.handlers!;
    controller.start();
    return () => {
      host.handlers = [];
      controller.stop();
    };
  }, [controller]);

  committed.actions ??= Object.fromEntries(
    Object.keys(controller.actions).map(name => [
      name,
      (...args) => (committed.controller ?? controller).actions[name]!(...args),
    ]),
  );
  return exposeResult({ ...state, ...committed.actions }, controller.events, { used: host.used, handlers });
};
