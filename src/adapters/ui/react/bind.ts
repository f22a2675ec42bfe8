import { useEffect, useLayoutEffect, useMemo, useSyncExternalStore } from 'react';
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
  shown?: Fields;
}

export const bind: Bind = (createController, options, subject = subjectOf(options as RequestArguments)) => {
  const committed = useMemo<Committed>(() => ({}), []);
  const [host, controller, subscribe, getSnapshot, getServerSnapshot] = useMemo(() => {
    const newHost: Host<typeof options> = { options, handlers: [], used: new Set() };
    const created = createController(newHost) as Controller<Fields>;
    let serverSnapshot: Fields | undefined;
    return [
      newHost,
      created,
      (render: () => void) =>
        created.subscribe(() => {
          for (const name of newHost.used) if (created.getSnapshot()[name] !== committed.shown![name]) return render();
        }),
      () => created.getSnapshot(),
      () => (serverSnapshot ??= createController({ ...newHost, hydrating: true }).getSnapshot() as Fields),
    ];
  }, [subject]);

  const shown = Object.assign(
    {},
    useSyncExternalStore(subscribe, getSnapshot, getServerSnapshot),
    controller.preview?.(options),
  );
  const fields = Object.assign({}, shown);
  const handlers: Host['handlers'] = [];
  for (const name in controller.actions) {
    fields[name] = committed[name] ??= (...args: never[]) => (committed.actions ?? controller.actions)[name]!(...args);
  }

  // React 18 warns of a layout effect on a server.
  const useCommitEffect = typeof window === 'undefined' ? useEffect : useLayoutEffect;

  useCommitEffect(() => {
    committed.actions = controller.actions;
    committed.shown = shown;
    host.options = options;
    host.handlers = handlers;
    controller.sync?.();
    const onUnmount = (options as MountAwareOptions).middleware?.onMount?.(controller.actions);
    return () => {
      host.handlers = [];
      onUnmount?.();
    };
  });

  useEffect(() => {
    controller.start();
    return () => controller.stop();
  }, [host]);

  return exposeResult(fields, controller.events, { ...host, handlers });
};
