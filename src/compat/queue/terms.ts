import { RequestError } from '../../core/send/error.ts';
import type { Method } from '../../core/send/method.ts';
import { isObject } from '../../core/values/kinds.ts';
import { isOpaque } from '../../core/wire/body.ts';
import { originOf, urlOf } from '../../core/wire/url.ts';
import { isUnanswered } from '../../offline/attempts.ts';
import type { StoredWrite } from '../../offline/ledger.ts';
import { mapLeaves, type Values } from '../../offline/placeholders.ts';
import type { QueueOptions, SendTerms } from '../../offline/types.ts';
import { adapterErrors } from '../answer.ts';
import type { RetryErrorDetailed } from './types.ts';

/* On which terms an alova app's silent write is sent, in the page that made it and after a reload. */

type StoredPattern = [source: string, flags: string];

/** What is stored with the write. */
export interface Note {
  /** The parts of `retryError`. With neither, every failure is retried. */
  name?: StoredPattern;
  message?: StoredPattern;
  /** Whether it is sent again only after an attempt that got no answer. */
  onlyUnanswered?: boolean;
  omitsKey?: boolean;
  /** The values in `silentDefaultResponse`, by their placeholders. */
  defaults?: Values;
}

export type AlovaRetryOptions = Omit<QueueOptions, 'retryError' | 'queue'> & {
  retryError?: QueueOptions['retryError'] | RetryErrorDetailed;
};

const toStored = (pattern?: RegExp): StoredPattern | undefined => pattern && [pattern.source, pattern.flags];

export const noteOf = (write: StoredWrite): Note | undefined => write.note as Note | undefined;

export const patternsIn = ({ name, message }: Note): RetryErrorDetailed | undefined =>
  (name ?? message) && { name: name && RegExp(...name), message: message && RegExp(...message) };

const isRetried = (note: Note, error: Error): boolean => {
  if (note.onlyUnanswered) return isUnanswered(adapterErrors.get(error) ?? error);
  const patterns = patternsIn(note);
  const { name, message } = Object(error) as Error;
  return !patterns || Boolean(patterns.name?.test(name) || patterns.message?.test(message));
};

/** A browser asks another origin's leave for a header, which the server of an alova app has had no reason to give. */
export const needsLeaveForKey = (method: Method): boolean =>
  globalThis.location !== undefined && originOf(urlOf(method)) !== originOf('');

export const termsFrom = (
  note: Note,
  { maxRetryTimes, backoff }: Pick<QueueOptions, 'maxRetryTimes' | 'backoff'>,
): SendTerms => ({
  maxRetryTimes,
  backoff,
  omitsKey: note.omitsKey,
  retryError: error => isRetried(note, error),
});

/** An app's own store may keep nothing but JSON, and would make an empty object of a file. */
const refuseFilesIn = (method: Method): void => {
  mapLeaves(method.data, (leaf, path) => {
    if (path.length > 0 && isOpaque(leaf))
      throw new RequestError(
        'request',
        method,
        `body ${path.join('.')} is a file, so it cannot be stored. Use the behavior 'queue'`,
      );
  });
};

/** Only these can be stored whatever the store. */
const storableIn = (values: Values): Values =>
  Object.fromEntries(
    Object.entries(values).filter(
      ([, value]) => value instanceof Date || !(isObject(value) || typeof value === 'function'),
    ),
  );

/**
 * A write whose hook has an `onFallback` is given up when it fails. Any other holds its queue until the next page
 * load, which would be a high price for a dropped connection: so with no limit set, that is retried.
 */
export const silentTermsFor = (method: Method, options: AlovaRetryOptions, hasFallback: boolean): SendTerms => {
  refuseFilesIn(method);
  const { retryError, maxRetryTimes, backoff } = options;
  const predicate = typeof retryError === 'function' ? retryError : undefined;
  const { name, message }: RetryErrorDetailed =
    retryError instanceof RegExp
      ? { message: retryError }
      : predicate
        ? {}
        : ((retryError as RetryErrorDetailed) ?? {});
  const onlyUnanswered = maxRetryTimes === undefined && !hasFallback;
  const note: Note = {
    name: toStored(name),
    message: toStored(message),
    onlyUnanswered,
    omitsKey: needsLeaveForKey(method),
  };
  const limits = onlyUnanswered
    ? { backoff }
    : { maxRetryTimes: maxRetryTimes ?? 0, backoff: backoff ?? { delay: 1000 } };
  return {
    ...termsFrom(note, limits),
    ...(predicate && { retryError: predicate }),
    holdsQueue: !hasFallback,
    succeedsUnqueued: true,
    noteFor: defaults => ({ ...note, defaults: storableIn(defaults) }),
  };
};
