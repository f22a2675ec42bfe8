import { isolate } from '../../core/values/callbacks.ts';
import * as native from '../../offline/events.ts';
import type { SubmitEvent } from '../../offline/types.ts';
import { isAlova } from '../global-config.ts';
import { realValuesOf } from './silent-method.ts';
import type { GlobalSQErrorEvent, GlobalSQEvent, GlobalSQFailEvent, GlobalSQSuccessEvent } from './types.ts';

type Listen<Event> = (handler: (event: Event) => unknown) => () => void;

const bootHandlers = /* @__PURE__ */ new Set<{ handler(): unknown }>();
const attemptHandlers = /* @__PURE__ */ new Set<{ handler(event: GlobalSQEvent): unknown }>();

const register = <Registration>(all: Set<Registration>, registration: Registration): (() => void) => {
  all.add(registration);
  return () => void all.delete(registration);
};

export const emitBoot = (): void => bootHandlers.forEach(({ handler }) => void isolate(handler));

export const emitAttempt = (event: GlobalSQEvent): void =>
  attemptHandlers.forEach(({ handler }) => void isolate(() => handler(event)));

/**
 * Hears that `bootSilentFactory` has started the queues. Returns a function that ends it.
 *
 * @example
 * onSilentSubmitBoot(() => console.log('Sending what was stored'));
 */
export const onSilentSubmitBoot = (handler: () => unknown): (() => void) => register(bootHandlers, { handler });

/**
 * Hears of each attempt at a queued request of an alova app, just before it is sent. Returns a function that ends it.
 *
 * @example
 * onBeforeSilentSubmit(({ method, retryTimes }) => console.log(method.url, retryTimes));
 */
export const onBeforeSilentSubmit: Listen<GlobalSQEvent> = handler => register(attemptHandlers, { handler });

/** Gives the events of an alova app the fields that they have there. */
const withAlovaFields =
  <Event>(listen: Listen<SubmitEvent & { data?: unknown }>): Listen<Event> =>
  handler =>
    listen(event => {
      const { method, silentMethod, data } = event;
      const values = 'data' in event && { vDataResponse: realValuesOf(silentMethod, data) };
      const fields = isAlova(method.client) && { behavior: 'silent', queueName: silentMethod.queue, ...values };
      return handler({ ...event, ...fields } as Event);
    });

type Both<Event, Native> = Listen<Event> & Native;

/**
 * Hears of each stored write that this page gets through. Returns a function that stops listening.
 *
 * @example
 * const stop = onSilentSubmitSuccess(({ data }) => console.log('Saved', data));
 */
export const onSilentSubmitSuccess = /* @__PURE__ */ withAlovaFields(native.onSilentSubmitSuccess) as Both<
  GlobalSQSuccessEvent,
  typeof native.onSilentSubmitSuccess
>;

/**
 * Hears of each failed attempt to send a stored write. Returns a function that stops listening.
 *
 * @example
 * const stop = onSilentSubmitError(({ error }) => console.warn(error));
 */
export const onSilentSubmitError = /* @__PURE__ */ withAlovaFields(native.onSilentSubmitError) as Both<
  GlobalSQErrorEvent,
  typeof native.onSilentSubmitError
>;

/**
 * Hears of each stored write that is given up. Returns a function that stops listening.
 *
 * @example
 * const stop = onSilentSubmitFail(({ error }) => console.error('Not saved', error));
 */
export const onSilentSubmitFail = /* @__PURE__ */ withAlovaFields(native.onSilentSubmitFail) as Both<
  GlobalSQFailEvent,
  typeof native.onSilentSubmitFail
>;
