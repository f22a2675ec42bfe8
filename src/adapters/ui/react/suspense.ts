import { createElement, useContext, useEffect, useReducer, useRef, version } from 'react';
import type { Method } from '../../../core/send/method.ts';
import { copy } from '../../../core/values/copy.ts';
import { currentUserOf, wasCleared } from '../../../credentials/user.ts';
import {
  createSuspenseController,
  endSuspension,
  isSuspensionFor,
  onCleared,
  suspensionFor,
  toSuspenseArguments,
  type SuspenseOptions,
  type Suspension,
  type UseSuspenseRequest,
} from '../../../hooks/suspense.ts';
import { bind } from './bind.ts';
import { RenderedContext } from './rendered.ts';

/** How many throws of a component are not yet the one that reaches a boundary. */
const throwsBeforeBoundary = (): number => {
  const element = createElement('i');
  // Preact, whose elements have a marker for a constructor, does not render again.
  if (typeof element.constructor !== 'function') return 0;
  // In development, which freezes elements, React 18 runs a component that threw once more at once.
  return version.startsWith('18.') && Object.isFrozen(element) ? 2 : 1;
};

/**
 * Shows a read, and suspends the component until it has data. A first load that fails goes to the error boundary.
 *
 * @example
 * const { data } = useSuspenseRequest(client.Get<Todo>('/todos/1'));
 * const heading = <h1>{data.title}</h1>;
 */
export const useSuspenseRequest = ((method: Method, options: SuspenseOptions = {}) => {
  const rendered = useContext(RenderedContext);
  const args = toSuspenseArguments(method, options, rendered);
  const { source } = args;
  const shown = useRef<Suspension>(undefined);
  const [, render] = useReducer((count: number) => count + 1, 0);

  // Once it is on screen, a component does not suspend again for the same key.
  const suspension = isSuspensionFor(source, shown.current) ? shown.current : suspensionFor(source, rendered);
  if (suspension.pending) throw suspension.pending;
  const { failure } = suspension;
  if (failure) {
    // React renders a second time before it gives an error to a boundary. Only after that is a render a retry.
    failure.throws = (failure.throws ?? 0) + 1;
    if (failure.throws > throwsBeforeBoundary()) setTimeout(endSuspension, 0, source, suspension);
    throw failure.error;
  }

  const user = currentUserOf(source.client);
  useEffect(() => {
    shown.current = suspension;
    endSuspension(source, suspension);
    const waitAgain = (): void => {
      shown.current = undefined;
      render();
    };
    // An effect may run a frame after its render.
    if (wasCleared(user)) waitAgain();
    return onCleared(source, waitAgain);
  }, [suspension]);

  // The cache may have let the answer go while other components kept this one waiting. An empty body is `null`.
  const fallback = (): unknown => (options.select ? options.select(copy(suspension.data)) : suspension.data) ?? null;
  return bind(createSuspenseController, args, suspension, fallback);
}) as UseSuspenseRequest<'react'>;
