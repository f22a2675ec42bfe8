import type { Entry } from '../../../core/cache/entry.ts';
import type { ClientState } from '../../../core/send/client-types.ts';
import { titleOf, type RequestError } from '../../../core/send/error.ts';
import { Method } from '../../../core/send/method.ts';
import type { ClientSettings } from '../../../core/send/options.ts';
import { findEntry } from '../../../core/send/place.ts';
import { send } from '../../../core/send/send.ts';
import { advise } from '../../../core/values/advice.ts';
import { withoutQuery } from '../../../core/wire/url.ts';
import { isSafeVerb, type MethodType } from '../../../core/wire/request.ts';
import { encodeEntries, escapeForScript } from '../../../hooks/ssr/dehydrate.ts';
import type { Forwarding } from '../../../server/scope/forwarding.ts';
import { runInScope, type Outcome } from '../../../server/scope/request-scope.ts';
import type { Scope } from '../../../server/scope/scope.ts';
import { cookiesWith, readCookies, writeCookies, type Cookie } from './cookies.ts';
import { fetchFor } from './own-fetch.ts';
import { addressOf, isNewsCookie, NewsDesk } from './news.ts';
import { FORMAT_VERSION, senderOf, type Page } from './page.ts';
import { marksOf } from './signature.ts';

export interface VisitOptions extends Forwarding {
  header(this: void, name: string): string | null | undefined;
  /** Whether the response is for nobody in particular: it is made at build time, or for a cache. */
  isShared?(): boolean;
  /** That of the visit which this one is part of. */
  news?: NewsDesk;
  /** Is given each `Set-Cookie` with which the app's own API answers a write, as a browser would take it. */
  onSetCookie?(header: string): void;
}

/** One may be left out, as in `[user && getTodos()]`. */
export type Reads = readonly (Method | false | null | undefined)[];

const readsAmong = (owner: string, given: Reads): Method[] => {
  const methods: unknown[] = Array.isArray(given) ? given.filter(Boolean) : [given];
  return methods.map(method => {
    if (!(method instanceof Method))
      throw new TypeError(`${owner} needs methods, such as getTodos(), and neither their functions nor promises.`);
    if (!method.isRead)
      throw new TypeError(
        `${owner} is for reads, and ${titleOf(method)} is a write. Give it a cacheFor or a hitSource.`,
      );
    return method;
  });
};

/** The hook will meet a refusal itself, and show it. Any other failure may be this server's alone. */
const reportFailure = (error: unknown): void => {
  if ((error as RequestError | undefined)?.kind !== 'http') console.warn(`Left for the browser to fetch: ${error}`);
};

/** One request to an app's server: its scope, what it hands over to the browser, and its news. */
export class Visit implements Scope {
  readonly states = new WeakMap<ClientState, ClientState>();
  readonly rendersUncached = true;
  readonly forwarding: Forwarding;
  readonly news: NewsDesk;
  readonly #options: VisitOptions;
  readonly #clients = new Map<ClientState, ClientSettings>();
  readonly #startedAt = Date.now();

  constructor(options: VisitOptions) {
    const { header, baseURL } = options;
    // With no fetch and no address, the adapter knows best what to say of a relative URL.
    const fetch = (options.fetch ?? baseURL) ? fetchFor(options) : undefined;
    const forwarded = (name: string): string | null | undefined =>
      name === 'cookie' ? writeCookies(this.#cookies()) : header(name);
    this.#options = options;
    this.forwarding = { fetch, baseURL, header: name => (options.isShared?.() ? undefined : forwarded(name)) };
    this.news = options.news ?? new NewsDesk(readCookies(header('cookie')).map(([name]) => name));
  }

  onState(state: ClientState, options: ClientSettings): void {
    this.#clients.set(state, options);
    state.events.on('invalidated', ({ selection }) => {
      // A read changes nothing on the server.
      if (!selection.causes) this.news.note(selection);
    });
  }

  /**
   * The cookie that tells the browser what a request has done, given its response's `Set-Cookie` headers. A GET has none,
   * or a read whose endpoint writes something would invalidate itself without end.
   */
  newsFor(
    verb: string,
    url: string,
    sent: string | null | undefined,
    setCookies: string[],
  ): { name: string; value: string } | undefined {
    if (isSafeVerb(verb as MethodType)) return undefined;
    const others = setCookies.filter(header => !isNewsCookie(header));
    return this.news.cookie(cookiesWith(sent, others) !== cookiesWith(sent, []), addressOf(verb, url));
  }

  run<Result>(work: () => Result): Outcome<Result> {
    return runInScope(this, work);
  }

  /** Loads some reads, and gives the text that hands over these alone. `owner` is for errors. */
  prefetch(owner: string, given: Reads): Promise<string> {
    return this.run(async () => {
      const methods = readsAmong(owner, given);
      // A browser could not replace a stale answer with the one that follows it here.
      await Promise.all(methods.map(method => send(method, { background: true }).catch(reportFailure)));
      const entries = new Set(methods.map(findEntry));
      return this.handOver((_method, entry) => entries.has(entry));
    });
  }

  /** The text of a `Page`, with the reads that pass the test. It is safe in a script element. */
  async handOver(test: (method: Method, entry: Entry) => boolean = method => method.isRead): Promise<string> {
    const parts = [...this.#clients].flatMap(([state, options]) => {
      const entries = encodeEntries(state, test);
      const sender = entries === '[]' ? undefined : senderOf(options);
      if (sender?.hasTwin)
        advise(
          `Two clients have the base URL ${withoutQuery(options.baseURL)}, so the browser cannot tell whose data it is given. Give each an \`id\`.`,
        );
      return sender ? withField(sender, 'entries', entries) : [];
    });
    const { header, isShared } = this.#options;
    const marks = isShared?.() ? undefined : await marksOf(this.#cookies(), header('authorization'));
    const head: Omit<Page, 'parts'> = {
      version: FORMAT_VERSION,
      startedAt: this.#startedAt,
      sentAt: Date.now(),
      marks,
    };
    return escapeForScript(withField(head, 'parts', `[${parts.join()}]`));
  }

  #cookies(): Cookie[] {
    return readCookies(this.#options.header('cookie')).filter(([name]) => !isNewsCookie(name));
  }
}

/** An object as JSON, with one more field that is JSON already. */
const withField = (object: object, name: string, json: string): string =>
  `${JSON.stringify(object).slice(0, -1)},"${name}":${json}}`;
