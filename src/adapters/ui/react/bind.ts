import { useContext, useEffect, useLayoutEffect, useMemo, useRef, useState, useSyncExternalStore } from 'react';
import type { Fields } from '../../../core/values/kinds.ts';
import type { ControllerFactory } from '../../../hooks/controller/controller.ts';
import { exposeResult } from '../../../hooks/controller/result.ts';
import type { RequestArguments } from '../../../hooks/controller/shown-request.ts';
import { shapeKeyOf } from '../../../hooks/controller/subject.ts';
import { Committed, Mount, type Render } from './mount.ts';
import { RenderedContext } from './rendered.ts';
import { liveReadOf, nextClients } from './subject.ts';

declare module '../../../hooks/controller/states-hook.ts' {
  interface StateShapes<Fields> {
    react: Readonly<Fields>;
  }
}

/** `fallback` gives the data to show while the controller has none. */
export const bind = <Options>(
  createController: ControllerFactory<Options>,
  options: Options,
  givenSubject?: unknown,
  fallback?: () => unknown,
): unknown => {
  const [renderedCount, setRenderedCount] = useState(0);
  const committed = (useRef<Committed>(undefined).current ??= new Committed(setRenderedCount));
  const rendered = useContext(RenderedContext);
  const read = liveReadOf(options as RequestArguments);
  const clients = nextClients(committed.clients, read?.client, committed.hasOwnNews);
  const subject = givenSubject ?? (read && shapeKeyOf(read)) ?? !(options as RequestArguments).source;
  const mount = useMemo(() => new Mount(createController, options, committed, rendered), [subject, clients.followed]);
  const { host, controller } = mount;

  const snapshot = useSyncExternalStore(mount.subscribe, controller.getSnapshot, mount.getServerSnapshot);
  // A preview is of this controller, which knows nothing of what a server has rendered.
  const preview = snapshot === mount.serverSnapshot ? undefined : controller.preview?.(options);
  const shown = preview ? Object.assign({}, snapshot, preview) : snapshot;
  const render: Render<Options> = { options, used: host.used, handlers: [], shown, clients, renderedCount };

  // React 18 warns of a layout effect on a server.
  const useCommitEffect = typeof window === 'undefined' ? useEffect : useLayoutEffect;
  useCommitEffect(() => mount.commit(render));
  useEffect(() => {
    controller.start();
    return controller.stop;
  }, [controller]);

  // A new result for each render, or React Compiler would skip the binding of its handlers.
  const fields: Fields = Object.assign({}, shown, committed.actionsLike(controller));
  if (fallback && shown.data === undefined) fields.data = fallback();
  return exposeResult(fields, controller.events, render);
};
