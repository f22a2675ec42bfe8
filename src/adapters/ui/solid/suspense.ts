import * as solid from 'solid-js';
import { RequestError } from '../../../core/send/error.ts';
import type { Method } from '../../../core/send/method.ts';
import { send } from '../../../core/send/send.ts';
import { ignore } from '../../../core/values/callbacks.ts';
import { untilLoaded } from '../../../hooks/controller/connect.ts';
import {
  createSuspenseController,
  onCleared,
  toSuspenseArguments,
  type SuspenseOptions,
  type UseSuspenseRequest,
} from '../../../hooks/suspense.ts';
import { bind } from './bind.ts';
import { createGate } from './gate.ts';
import { STAND_IN } from './stand-in.ts';

/** Solid writes a server's error into the page, with all that it holds. The method and the headers must not go there. */
const rejectForPage = (error: unknown): never => {
  if (!(error instanceof RequestError)) throw error;
  const { name, message, kind, status } = error;
  throw Object.assign(new Error(message), { name, kind, status });
};

/**
 * Shows a read, and suspends the component until it has data. A first load that fails goes to the error boundary.
 *
 * @example
 * const { data } = useSuspenseRequest(client.Get<Todo>('/todos/1'));
 * const heading = <h1>{data().title}</h1>;
 */
export const useSuspenseRequest = ((method: Method, options?: SuspenseOptions) => {
  const args = toSuspenseArguments(method, options);
  let controller!: ReturnType<typeof createSuspenseController>;
  const result = bind(host => {
    // The boundary gets it.
    host.used.add('error');
    return (controller = createSuspenseController(host));
  }, args) as { data: () => unknown; send(): Promise<unknown> };

  /** Tells data that is missing from an empty body. */
  let isAnswered = !controller.getSnapshot().loading;

  const finishLoading = (): true => {
    const { error } = controller.getSnapshot();
    if (error) throw error;
    return (isAnswered = true);
  };

  const load = (): true | Promise<true> => {
    if (!controller.getSnapshot().loading) return finishLoading();
    // A server runs the component again when this is done, and then finds the answer in the cache.
    if (method.config.ssr) return send(args.source, {}).then(() => true as const, rejectForPage);
    return untilLoaded(controller).then(finishLoading);
  };

  const recover = (): void => {
    if (controller.getSnapshot().error) result.send().catch(ignore);
  };

  const [isOpen, reload] = createGate({ load, recover, startsOpen: isAnswered });

  const loadAgain = (): void => {
    isAnswered = false;
    // Once the hook has dropped its data and its sends.
    queueMicrotask(() => {
      result.send().catch(ignore);
      reload();
    });
  };
  if (!method.config.ssr) solid.onCleanup(onCleared(method, loadAgain));

  const { data } = result;
  result.data = () => {
    const value = isOpen() ? data() : STAND_IN;
    return value !== undefined ? value : isAnswered ? null : STAND_IN;
  };
  return result;
}) as UseSuspenseRequest<'solid'>;
