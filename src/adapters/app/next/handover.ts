'use client';

import {
  createElement,
  use,
  useContext,
  useMemo,
  useSyncExternalStore,
  type ReactElement,
  type ReactNode,
} from 'react';
import { hasSureKey } from '../../../core/send/place.ts';
import { ignore } from '../../../core/values/callbacks.ts';
import type { Rendered } from '../../../hooks/controller/controller.ts';
import { asRendered } from '../../../hooks/ssr/arrival.ts';
import { portableIdOf } from '../../../hooks/ssr/payload.ts';
import { RenderedContext } from '../../ui/react/rendered.ts';
import { openInbox } from '../handover/browser.ts';
import { partFor, readPage, type Page } from '../handover/page.ts';

/** An object, which stays the same one through all the renders that are made of one response. */
interface Parcel {
  text?: string;
}

const deliveries = /* @__PURE__ */ new WeakMap<Parcel, Promise<void>>();

/** It changes what mounted hooks show, which no render may do. So it comes just before the children's, once. */
const deliver = (parcel: Parcel, isHydrating: boolean): Promise<void> => {
  const delivery =
    deliveries.get(parcel) ??
    Promise.resolve().then(() => {
      const page = parcel.text && readPage(parcel.text);
      if (page) openInbox().takePage(page, isHydrating);
      else openInbox().collectNews();
    });
  deliveries.set(parcel, delivery);
  return delivery;
};

const renderedIn =
  (page: Page, outer?: Rendered): Rendered =>
  method => {
    const id = hasSureKey(method) && portableIdOf(method);
    const sent = partFor(page, method.client.options)?.entries.find(entry => entry.id === id);
    return sent ? asRendered(sent) : outer?.(method);
  };

const subscribeToNothing = (): (() => void) => ignore;

/** On the server, and while it hydrates, the hooks below read the page from context alone, which no other request sees. */
export const Handover = ({ parcel, children }: { parcel: Parcel; children?: ReactNode }): ReactElement => {
  const outer = useContext(RenderedContext);
  const isHydrating = useSyncExternalStore(
    subscribeToNothing,
    () => false,
    () => true,
  );
  const rendered = useMemo(() => {
    const page = parcel.text && readPage(parcel.text);
    return page ? renderedIn(page, outer) : outer;
  }, [parcel, outer]);
  if (typeof window !== 'undefined') use(deliver(parcel, isHydrating));
  return createElement(RenderedContext.Provider, { value: rendered }, children);
};
