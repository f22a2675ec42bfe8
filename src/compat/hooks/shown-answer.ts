import { isFor } from '../../core/cache/content.ts';
import type { Entry } from '../../core/cache/entry.ts';
import type { Method } from '../../core/send/method.ts';
import { isSameRequest } from '../../core/send/place.ts';
import { copy, isEqual } from '../../core/values/copy.ts';
import { hasLeft, type User } from '../../credentials/user.ts';
import type { Host } from '../../hooks/controller/controller.ts';
import type { Run } from '../../hooks/controller/run.ts';
import type { RequestArguments, ShownRequest } from '../../hooks/controller/shown-request.ts';
import { withPages } from '../../hooks/list/pages.ts';
import type { ListState, ShownList } from '../../hooks/list/shown-list.ts';

type List = ShownList<ListState, object>;

/** A hook that shows one request, or a list, has that part at hand. */
export interface Parts {
  request?: ShownRequest;
  list?: List;
}

/** Whether the app or a later request has changed the data since this answer was asked for. */
const isOvertaken = ({ reply }: Run): boolean => reply !== undefined && !isEqual(reply.newest(), reply.data);

/**
 * In alova each answer is a new value for those who watch `data`, even if it equals the last. And the handlers get
 * the very object that the hook shows, so that what they make of it is on screen.
 */
export class ShownAnswer {
  readonly #host: Host<RequestArguments>;
  /** Where the data of a hook that shows one request stems from, whatever the app has made of it since. */
  #origin: { request: ShownRequest; method: Method; user: User; variant?: string } | undefined;
  #showEdits: (() => void) | undefined;

  constructor(host: Host<RequestArguments>) {
    this.#host = host;
  }

  /** The hook's state, if its data stems from an answer for the user and credentials that the entry's is for. */
  stateFor({ shown }: Entry): ShownRequest['state'] | undefined {
    if (!this.#origin || this.#host.options.select) return undefined;
    const { request, user, variant } = this.#origin;
    return !hasLeft(user) && isFor(shown, variant) ? request.state : undefined;
  }

  /** For each change of the state, since a hook that turns to another key may show that one's data. */
  checkOrigin(): void {
    if (!this.#origin) return;
    const followed = this.#origin.request.follower.methodAt(0);
    if (!followed || !isSameRequest(followed, this.#origin.method)) this.#origin = undefined;
  }

  /** Takes a run's answer, and gives the state for it. */
  take({ request, list }: Parts, run: Run, data: unknown): { data: unknown } | undefined {
    this.#showEdits = undefined;
    if (list) return this.#takePage(list, run, data);
    return request && this.#takeData(request, run, data);
  }

  /** For when the app's handlers have had the answer. */
  showEdits(): void {
    this.#showEdits?.();
    this.#showEdits = undefined;
  }

  #takeData(request: ShownRequest, run: Run, data: unknown): { data: unknown } | undefined {
    const { state, follower } = request;
    const shown = state.current.data;
    // A serial hook follows its last step.
    this.#origin = { request, method: follower.methodAt(0) ?? run.method, user: run.user, variant: run.reply?.variant };
    // The newest answer for a key may be what another method's `transform` has made of it.
    if (this.#host.options.select || (isOvertaken(run) && !run.method.config.transform)) return undefined;
    // What the cache has is on screen from the start of the send.
    if (!run.reply?.fromCache || !isEqual(data, shown)) return { data };
    this.#showEdits = () => {
      if (state.current.data === shown && !isEqual(data, shown)) state.set({ data });
    };
    return { data: shown };
  }

  #takePage(list: List, run: Run, response: unknown): { data: unknown } {
    if (!run.reply?.fromCache && list.list.rows === list.state.current.data)
      list.hold({ ...list.list, rows: [...list.list.rows] });
    const held = list.list;
    const unedited = copy(response);
    this.#showEdits = () => {
      const index = held.pages.findIndex(({ method }) => method === run.method);
      if (index < 0 || list.list !== held || isEqual(response, unedited)) return;
      const page = list.source.read({ position: held.pages[index]?.position, method: run.method }, response);
      list.state.set(list.hold(withPages(held, index, 1, [page], list.keyOf)));
    };
    return { data: held.rows };
  }
}
