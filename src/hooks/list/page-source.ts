import { listLabel, nameLabel, type Label } from '../../core/cache/labels.ts';
import { invalidateMethods } from '../../core/client/invalidate-cache.ts';
import type { Client } from '../../core/send/client-types.ts';
import type { Method } from '../../core/send/method.ts';
import { openPlace } from '../../core/send/place.ts';
import type { Caller, Reply } from '../../core/send/reply.ts';
import { send } from '../../core/send/send.ts';
import { withoutQuery } from '../../core/wire/url.ts';
import type { Host } from '../controller/controller.ts';
import { cachedFor, newestOf, toMethod, type Run, type Trigger } from '../controller/run.ts';
import { asEcho } from './echoes.ts';
import type { Page } from './pages.ts';
import { readPage, type PageOptions } from './read-page.ts';

/** A page that a run has fetched. It is read only as it is shown, since something newer may overtake it until then. */
export interface Fetched {
  position: unknown;
  method: Method;
  reply?: Reply;
}

export interface ListRun {
  /** Whether it is a reaction to another's answer. */
  isEcho?: boolean;
  /** Whether it replaces all pages of the same query, so that a failure leaves those on screen. */
  isReload?: boolean;
  fetched?: Fetched[];
}

/** Gets a list's pages from the server or the cache, and drops them from the cache. It knows nothing of the screen. */
export class PageSource {
  /** That of the list's latest run. */
  client: Client | undefined;
  /** Whether the invalidation that is being announced is the list's own. */
  isDropping = false;
  readonly #host: Host<PageOptions>;
  /** What this list's cached pages answer to, whatever their filter and size. */
  readonly #labels = new Set<Label>();

  constructor(host: Host<PageOptions>) {
    this.#host = host;
  }

  /** Sends for a page, which from then on is dropped with the others. */
  send(method: Method, caller: Caller & ListRun): Promise<Reply> {
    // By address, which also finds the pages that an earlier mount of the list has cached.
    const label = listLabel(withoutQuery(`${method.url}`));
    this.#labels.add(label);
    if (method.config.name) this.#labels.add(nameLabel(method.config.name));
    const { cache, entry } = openPlace(method);
    cache.open(entry.key, [label]);
    const reply = send(method, caller);
    return caller.isEcho ? asEcho(entry, reply) : reply;
  }

  /** Invalidates these methods' entries, by default all the list's pages. */
  drop(methods?: Method[]): void {
    this.isDropping = true;
    if (methods) void invalidateMethods(methods);
    else void this.client?.state().cache.invalidate({ labels: [...this.#labels] });
    this.isDropping = false;
  }

  read({ position, method, reply }: Fetched, data = reply?.newest()): Page {
    return { ...readPage(data, this.#host.options), position, method };
  }

  /** The pages of a run that has ended. `data` is what middleware has made of the last. */
  pagesOf(run: Run & ListRun, position: unknown, data: unknown): Page[] {
    const fetched = run.fetched ?? [{ position, method: run.method }];
    return fetched.map(page => this.read(page, page.reply === run.reply ? newestOf(data, run.reply) : undefined));
  }

  /** A page as the cache has it, for the render that comes before its answer. */
  cachedPage(trigger: Trigger | undefined, position: unknown, given: unknown): Page | undefined {
    const method = toMethod(given);
    const cached = method && cachedFor(method, trigger, this.#host);
    return cached && this.read({ position, method }, cached.data);
  }
}
