import { useContext, useEffect, useLayoutEffect, useMemo, useState, useSyncExternalStore } from 'react';
import type { Fields } from '../../../core/values/kinds.ts';
import {
  exposeResult,
  type Action,
  type Controller,
  type ControllerFactory,
  type Host,
  type MountAwareOptions,
  type Rendered,
} from '../../../hooks/controller/controller.ts';
import type { RequestArguments } from '../../../hooks/controller/shown-request.ts';
import type { Bind } from '../../../hooks/controller/states-hook.ts';
import { RenderedContext } from './rendered.ts';
import { commitClients, liveReadOf, nextClients, type ClientHistory } from './subject.ts';

declare module '../../../hooks/controller/states-hook.ts' {
  interface StateShapes<Fields> {
    react: Readonly<Fields>;
  }
}

/** What the last committed render used. */
interface Committed {
  controller?: Pick<Controller, 'actions'>;
  shown?: Fields;
  /** A lasting function for each action. */
  actions: Record<string, Action>;
  clients: ClientHistory;
  /** How many renders the hook has asked for. */
  requestCount: number;
  requestRender(this: void): void;
}

const nothingCommitted = (render: (count: number) => void): Committed => {
  const requestRender = (): void => render(++committed.requestCount);
  const committed: Committed = { actions: {}, clients: { churn: 0 }, requestCount: 0, requestRender };
  return committed;
};

/** One controller, with what React needs to read it. A hook gets a new one when its subject changes. */
const mount = <Options>(
  createController: ControllerFactory<Options>,
  options: Options,
  committed: Committed,
  rendered?: Rendered,
) => {
  const host: Host<Options> = { options, handlers: [], used: new Set(), requestRender: committed.requestRender };
  const controller = createController(host) as Controller<Fields, Options>;
  let serverSnapshot: Fields | undefined;

  const subscribe = (render: () => void): (() => void) =>
    controller.subscribe(() => {
      const snapshot = controller.getSnapshot();
      for (const name of host.used) {
        if (snapshot[name] === committed.shown?.[name]) continue;
        committed.clients.hasOwnNews = true;
        return render();
      }
    });

  const getServerSnapshot = (): Fields => {
    serverSnapshot ??= createController({ ...host, hydrating: true, rendered }).getSnapshot() as Fields;
    return serverSnapshot;
  };
  return { host, controller, subscribe, getServerSnapshot };
};

export const bind: Bind = (createController, options, givenSubject) => {
  const [renderedCount, setRenderedCount] = useState(0);
  const committed = useMemo(() => nothingCommitted(setRenderedCount), []);
  const rendered = useContext(RenderedContext);
  const read = liveReadOf(options as RequestArguments);
  const clients = nextClients(committed.clients, read?.client);
  const subject = givenSubject ?? read?.key ?? !(options as RequestArguments).source;
  const { host, controller, subscribe, getServerSnapshot } = useMemo(
    () => mount(createController, options, committed, rendered),
    [subject, clients.followed],
  );

  const snapshot = useSyncExternalStore(subscribe, controller.getSnapshot, getServerSnapshot);
  const shown = Object.assign({}, snapshot, controller.preview?.(options));
  const fields = Object.assign({}, shown);
  const handlers: Host['handlers'] = [];
  for (const name in controller.actions) {
    committed.actions[name] ??= lastingAction(name, committed, controller);
    fields[name] = committed.actions[name];
  }

  // React 18 warns of a layout effect on a server.
  const useCommitEffect = typeof window === 'undefined' ? useEffect : useLayoutEffect;

  useCommitEffect(() => {
    committed.controller = controller;
    committed.shown = shown;
    committed.clients = commitClients(clients);
    host.options = options;
    host.handlers = handlers;
    host.isRenderDue = renderedCount < committed.requestCount;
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
  }, [controller]);

  return exposeResult(fields, controller.events, { used: host.used, handlers });
};

const lastingAction =
  (name: string, committed: Committed, first: Pick<Controller, 'actions'>): Action =>
  (...args) =>
    (committed.controller ?? first).actions[name]?.(...args);
