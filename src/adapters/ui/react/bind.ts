import { useEffect, useLayoutEffect, useMemo, useState, useSyncExternalStore } from 'react';
import { exposeResult, type Controller, type Host, type MountAwareOptions } from '../../../hooks/controller.ts';
import type { Bind } from '../../../hooks/states-hook.ts';
import { subjectOf, type RequestArguments } from '../../../hooks/request.ts';

declare module '../../../hooks/states-hook.ts' {
  interface StateShapes<Fields> {
    react: Readonly<Fields>;
  }
}

type Fields = Record<string, unknown>;

/** What the last committed render used, and a lasting function for each action. */
interface Committed extends Fields {
  actions?: Controller['actions'];
  fields?: Fields;
}

export const bind: Bind = (createController, options, subject = subjectOf(options as RequestArguments)) => {
  const [committed] = useState<Committed>({});
  const [host, controller, subscribe, getServerSnapshot] = useMemo(() => {
    const newHost: Host<typeof options> = { options, handlers: [], used: new Set() };
    const created = createController(newHost) as Controller<Fields>;
    const hasNews = (): boolean =>
      Object.keys(created.getSnapshot()).some(
        name => newHost.used.has(name) && created.getSnapshot()[name] !== committed.fields![name],
      );
    let serverSnapshot: Fields | undefined;
    return [
      newHost,
      created,
      (render: () => void) => created.subscribe(() => hasNews() && render()),
      () => (serverSnapshot ??= createController({ ...newHost, hydrating: true }).getSnapshot() as Fields),
    ];
  }, [subject]);

  const { actions } = controller;
  const fields = Object.assign(
    {},
    useSyncExternalStore(subscribe, controller.getSnapshot, getServerSnapshot),
    controller.preview?.(options),
  );
  const handlers: Host['handlers'] = [];
  for (const name in actions) {
    fields[name] = committed[name] ??= (...args: never[]) => (committed.actions ?? actions)[name]!(...args);
  }

  // React 18 warns of a layout effect on a server.
  const useCommitEffect = typeof window === 'undefined' ? useEffect : useLayoutEffect;

  useCommitEffect(() => {
    Object.assign(committed, { actions, fields });
    Object.assign(host, { options, handlers });
    controller.sync?.();
    return () => void (host.handlers = []);
  });

  useCommitEffect(() => (options as MountAwareOptions).middleware?.onMount?.(actions));

  useEffect(() => {
    controller.start();
    return controller.stop;
  }, [host]);

  return exposeResult(fields, controller.events, { ...host, handlers });
};
