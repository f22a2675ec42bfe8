import { useEffect, useLayoutEffect, useMemo, useState, useSyncExternalStore } from 'react';
import {
  exposeResult,
  type Controller,
  type ControllerFactory,
  type Host,
  type MountAwareOptions,
} from '../../../hooks/controller.ts';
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

/** The hook starts afresh when its subject changes. */
export const bind = <Options>(
  createController: ControllerFactory<Options>,
  options: Options,
  subject = subjectOf(options as RequestArguments),
): unknown => {
  const [committed] = useState<Committed>({});
  const [host, controller, subscribe, getServerSnapshot] = useMemo(() => {
    const newHost: Host<Options> = { options, handlers: [], used: new Set() };
    const created = createController(newHost) as Controller<Fields>;
    const hasNews = (): boolean =>
      Object.entries(created.getSnapshot()).some(
        ([name, value]) => newHost.used.has(name) && value !== committed.fields![name],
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
  (typeof window === 'undefined' ? useEffect : useLayoutEffect)(() => {
    Object.assign(committed, { actions, fields });
    Object.assign(host, { options, handlers });
    controller.sync?.();
    return () => void (host.handlers = []);
  });

  useEffect(() => (options as MountAwareOptions).middleware?.onMount?.(actions));

  useEffect(() => {
    controller.start();
    return controller.stop;
  }, [host]);

  return exposeResult(fields, controller.events, { ...host, handlers });
};
