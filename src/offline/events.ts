import { isolate } from '../core/values/callbacks.ts';
import type { SubmitEvents } from './types.ts';

type Handler<Name extends keyof SubmitEvents> = (event: SubmitEvents[Name]) => unknown;

const handlers = /* @__PURE__ */ new Set<[keyof SubmitEvents, Handler<never>]>();

const listen = <Name extends keyof SubmitEvents>(name: Name, handler: Handler<Name>): (() => void) => {
  const registration: [Name, Handler<never>] = [name, handler];
  handlers.add(registration);
  return () => void handlers.delete(registration);
};

export const emit = <Name extends keyof SubmitEvents>(name: Name, event: SubmitEvents[Name]): void => {
  for (const [own, handler] of handlers) if (own === name) void isolate(() => handler(event as never));
};

/**
 * Hears of each stored write that this page gets through. Returns a function that stops listening.
 *
 * @example
 * const stop = onSilentSubmitSuccess(({ data }) => console.log('Saved', data));
 */
export const onSilentSubmitSuccess = (handler: Handler<'success'>): (() => void) => listen('success', handler);

/**
 * Hears of each failed attempt to send a stored write. Returns a function that stops listening.
 *
 * @example
 * const stop = onSilentSubmitError(({ error }) => console.warn(error));
 */
export const onSilentSubmitError = (handler: Handler<'error'>): (() => void) => listen('error', handler);

/**
 * Hears of each stored write that is given up, and kept as failed. Returns a function that stops listening.
 *
 * @example
 * const stop = onSilentSubmitFail(({ error }) => console.error('Not saved', error));
 */
export const onSilentSubmitFail = (handler: Handler<'fail'>): (() => void) => listen('fail', handler);
