import { createElement, type ReactElement, type ReactNode } from 'react';
import type { Reads } from '../handover/visit.ts';
import { Handover } from './handover.ts';
import { currentVisit } from './visit.ts';

export interface PrefetchProps {
  /** The reads to load. Without any, it only has the page hear of server actions, and leaves the route static. */
  methods?: Reads;
  children?: ReactNode;
}

/**
 * A server component that loads reads as the visitor. The hooks below it have their data in the HTML.
 *
 * @example
 * <Prefetch methods={[getTodos()]}><Todos /></Prefetch>
 */
export const Prefetch = async ({ methods, children }: PrefetchProps): Promise<ReactElement> => {
  const text = methods && (await (await currentVisit()).prefetch('Prefetch', methods));
  return createElement(Handover, { parcel: { text } }, children);
};
