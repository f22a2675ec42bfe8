import { allClients, welcomeClients } from '../../../core/client/clients.ts';
import type { Client } from '../../../core/send/client-types.ts';
import { lookUpKey, ownerOf } from '../../../core/send/place.ts';
import { ServerClock } from '../../../hooks/ssr/server-clock.ts';
import { openBroadcastChannel } from '../../../platform/broadcast.ts';
import { readCookies } from './cookies.ts';
import { deliverDoubt, deliverNews, deliverPage } from './deliver.ts';
import { Echoes } from './echoes.ts';
import { isNewsCookie, readNews, toSetCookie } from './news.ts';
import type { Page } from './page.ts';
import { signatureOf } from './signature.ts';

/** How much is kept for a client whose module has yet to load. */
const MOST_KEPT = 50;

interface InboxOptions {
  /** Whether hooks that take over the server's markup ask their client for what it was rendered with. */
  keepsRendered?: boolean;
}

/** Takes all that an app's server tells one page, and hands it to each client that the page has or will have. */
class Inbox {
  readonly #options: InboxOptions;
  readonly #clock = new ServerClock();
  readonly #echoes = new Echoes();
  readonly #channel = openBroadcastChannel('reqwell-news');
  readonly #deliveries: ((client: Client) => void)[] = [];
  /** For each client that is up to date, its `identity` at the last render. */
  readonly #owners = new WeakMap<Client, string | undefined>();
  /** Whose the latest render was. Missing until there is one since the cookies changed. */
  #signature: string | undefined;
  /** Since when the cookies are known to be these, and when they were last seen to be. Both on the server's clock. */
  #changedAt = 0;
  #seenAt = 0;

  constructor(options: InboxOptions) {
    this.#options = options;
    for (const client of allClients()) this.#admit(client);
    welcomeClients(client => {
      // Its `identity` may read what its module has yet to declare, so it catches up at its first use.
      const stop = client.state().events.on('lookup', ({ method }) => {
        stop();
        this.#admit(client);
        lookUpKey(method);
      });
    });
    this.#channel?.addEventListener('message', ({ data }) => this.#takeNews(`${data}`));
    // It reports the end of every request, whoever made it.
    new PerformanceObserver(() => this.collectNews()).observe({ type: 'resource' });
  }

  /** `isOnScreen` says that the page is the document's own markup, and does not come from a navigation. */
  takePage(page: Page, isOnScreen: boolean): void {
    const { sentAt, startedAt, marks } = page;
    const clock = this.#clock;
    if (marks) clock.noteReceipt(sentAt);
    // A render for nobody in particular is not put before a user who has not seen it yet.
    const isOutdated = marks ? !this.#isCurrentUser(signatureOf(marks), startedAt) : !isOnScreen;
    this.#deliver(client => deliverPage(client, page, { clock, sentAt, isShared: !marks, isOutdated }));
    this.collectNews();
  }

  collectNews(): void {
    const cookies = readCookies(document.cookie).filter(([name]) => isNewsCookie(name));
    for (const [name] of cookies) document.cookie = toSetCookie({ name, value: '' }, 0);
    for (const [, value] of cookies) {
      if (this.#echoes.take(readNews(value)?.address)) continue;
      // The cookie was every tab's.
      this.#channel?.postMessage(value);
      this.#takeNews(value);
    }
  }

  #takeNews(value: string): void {
    const news = readNews(value);
    if (news) this.#clock.noteReceipt(news.at);
    const at = news ? this.#clock.earliest(news.at) : Date.now();
    // A later render may have told of the change already.
    if (news?.setsCookies && news.at > this.#changedAt) {
      if (news.at > this.#seenAt) this.#signature = undefined;
      this.#changedAt = news.at;
      this.#deliver(client => deliverDoubt(client, at));
    }
    this.#deliver(client => deliverNews(client, news ?? {}, at));
  }

  /** Notes whose a render is. One from before the cookies changed may come late, or again from a router's cache. */
  #isCurrentUser(signature: string, startedAt: number): boolean {
    if (startedAt < Math.max(this.#seenAt, this.#changedAt)) return signature === this.#signature;
    const hasChanged = signature !== (this.#signature ?? signature);
    const at = this.#clock.earliest(startedAt) - 1;
    this.#signature = signature;
    this.#seenAt = startedAt;
    if (hasChanged) this.#changedAt = startedAt;
    this.#deliver(client => {
      const owner = ownerOf(client.options);
      if (client.options.identity ? owner !== this.#owners.get(client) : hasChanged) deliverDoubt(client, at);
      this.#owners.set(client, owner);
    });
    return true;
  }

  #deliver(delivery: (client: Client) => void): void {
    this.#deliveries.push(delivery);
    if (this.#deliveries.length > MOST_KEPT) this.#deliveries.shift();
    for (const client of allClients()) if (this.#owners.has(client)) delivery(client);
  }

  #admit(client: Client): void {
    const state = client.state();
    if (this.#options.keepsRendered) state.rendered ??= new Map();
    state.events.on('lookup', ({ method }) => this.#echoes.note(method));
    // Before a write's promise settles, so that what follows a sign-in is not given the last user's data.
    state.events.on('invalidated', ({ selection, isLocal }) => {
      if (!selection.causes && !isLocal) queueMicrotask(() => this.collectNews());
    });
    // A write of another client may have hit what has been waiting for this one.
    for (const other of allClients())
      state.cache.outdatedAt = Math.max(state.cache.outdatedAt, other.state().cache.outdatedAt);
    this.#owners.set(client, ownerOf(client.options));
    for (const delivery of this.#deliveries) delivery(client);
  }
}

let inbox: Inbox | undefined;

/** It listens for the life of the page. */
export const openInbox = (options: InboxOptions = {}): Inbox => (inbox ??= new Inbox(options));
