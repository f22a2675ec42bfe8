import { abortErrorOf, userChangeErrorOf } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import type { Signal } from '../core/values/aborter.ts';
import { currentUserOf, hasChanged } from '../credentials/user.ts';

/**
 * Runs work that waits before it sends. It calls `checkUser` once the wait is over.
 * After an abort, it fails as an aborted method does, whatever it was doing.
 */
export const putOff = async <Result>(
  method: Method,
  signal: Signal,
  work: (checkUser: () => void) => Promise<Result>,
): Promise<Result> => {
  if (signal.aborted) throw abortErrorOf(method);
  const user = currentUserOf(method.client);
  try {
    return await work(() => {
      if (hasChanged(user)) throw userChangeErrorOf(method);
    });
  } catch (error) {
    throw signal.aborted ? abortErrorOf(method) : error;
  }
};
