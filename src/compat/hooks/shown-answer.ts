import type { Method } from '../../core/send/method.ts';
import { isSameRequest } from '../../core/send/place.ts';
import { copy, isEqual } from '../../core/values/copy.ts';
import { hasLeft } from '../../credentials/user.ts';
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
  /** What the latest answer was for. */
  #answered: Pick<Run, 'method' | 'user'> | undefined;
  #showEdits: (() => void) | undefined;

  constructor(host: Host<RequestArguments>) {
    this.#host = host;
  }

  /** Whether the hook's data is this request's answer, with whatever the app has made of it since. */
  isFor(method: Method): boolean {
    const answered = this.#answered;
    if (!answered || this.#host.options.select) return false;
    return !hasLeft(answered.user) && isSameRequest(answered.method, method);
  }

  patchFor({ request, list }: Parts, run: Run, data: unknown): { data: unknown } | undefined {
    const part = request ?? list;
    if (!part) return undefined;
    const shown = part.state.current.data;
    // The cache has put it on screen as the send began, or for the first render.
    const isAhead = Boolean(run.reply?.fromCache);
    // A serial hook follows its last step.
    this.#answered = { method: request?.follower.methodAt(0) ?? run.method, user: run.user };
    this.#showEdits = undefined;
    if (list) return this.#patchForList(list, run, data, isAhead);
    // The newest answer for a key may be what another method's `transform` has made of it.
    if (this.#host.options.select || (isOvertaken(run) && !run.method.config.transform)) return undefined;
    if (!isAhead || !isEqual(data, shown)) return { data };
    this.#showEdits = () => {
      if (part.state.current.data === shown && !isEqual(data, shown)) request?.state.set({ data });
    };
    return { data: shown };
  }

  /** For when the app's handlers have had the answer. */
  showEdits(): void {
    this.#showEdits?.();
    this.#showEdits = undefined;
  }

  #patchForList(list: List, run: Run, response: unknown, isAhead: boolean): { data: unknown } {
    if (!isAhead && list.list.rows === list.state.current.data) list.hold({ ...list.list, rows: [...list.list.rows] });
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
