import { kindOf, NAME, SOURCE_KEY, SOURCE_PATTERN, sourceNameIn, type Label } from '../../../core/cache/labels.ts';
import { isByKeyAlone, isForAll, scanPatterns, selectAll, type Selection } from '../../../core/cache/selection.ts';
import { hash } from '../../../core/values/hash.ts';
import { withoutQuery } from '../../../core/wire/url.ts';
import { randomId } from '../../../platform/random-id.ts';

/*
 * A cookie tells the browser what a request has changed on the server. It is the one part of a response that
 * survives a redirect, and that a page can read whoever made the request. The browser deletes it as it reads it.
 */

const FORMAT_VERSION = 1;
const PREFIX = 'reqwell-news-';
/** Well within a browser's limit for one cookie. */
const LONGEST = 2000;
/** If this many wait, nobody is reading them, and more must not swell the requests. */
const MOST_WAITING = 4;

/** How long the cookie waits for a page to read it, in seconds. */
const NEWS_LIFETIME = 60;

export interface News {
  version: number;
  /** On the server's clock. */
  at: number;
  /** The verb and the path of the request, where a read of the browser's may have made it. */
  address?: string;
  /** What was invalidated. Missing for everything. */
  labels?: Label[];
  /** Whether the response sets other cookies, so that the user may be another. */
  setsCookies?: boolean;
}

export const isNewsCookie = (name: string): boolean => name.startsWith(PREFIX);

/** A digest, which keeps a long path out of the cookie. */
export const addressOf = (verb: string, url: string): string =>
  hash(`${verb} ${withoutQuery(url).replace(/^([^/]*:)?\/\/[^/]*/, '')}`);

/** Collects the news of one request on a server. */
export class NewsDesk {
  #labels: Set<Label> | undefined = new Set();
  #hasNews = false;
  readonly #isCrowded: boolean;
  #name: string | undefined;

  constructor(cookieNames: string[]) {
    this.#isCrowded = cookieNames.filter(isNewsCookie).length >= MOST_WAITING;
  }

  note(selection: Selection): void {
    this.#hasNews = true;
    // The browser's keys may differ from the server's, and a pattern over names is no label.
    if (isForAll(selection) || isByKeyAlone(selection) || selection.scan?.kind === NAME) this.#labels = undefined;
    for (const label of selection.labels) this.#labels?.add(kindOf(label) === SOURCE_KEY ? SOURCE_KEY : label);
  }

  /** All that has happened so far, under a name that stays the same. Missing if nothing has. */
  cookie(setsCookies: boolean, address?: string): { name: string; value: string } | undefined {
    if (!this.#hasNews && !setsCookies) return undefined;
    const write = (labels?: Label[]): string => {
      const news: News = { version: FORMAT_VERSION, at: Date.now(), address, labels, setsCookies };
      return JSON.stringify(news);
    };
    const value = write(this.#labels && [...this.#labels]);
    // The one that replaces an earlier one has to cover whatever that said.
    this.#name ??= PREFIX + (this.#isCrowded ? 'all' : randomId());
    return { name: this.#name, value: this.#isCrowded || encodeURIComponent(value).length > LONGEST ? write() : value };
  }
}

export const toSetCookie = ({ name, value }: { name: string; value: string }, lifetime = NEWS_LIFETIME): string =>
  `${name}=${encodeURIComponent(value)}; Max-Age=${lifetime}; Path=/; SameSite=Lax`;

/** What cannot be read, as from another release, may be about anything. */
export const readNews = (value: string): News | undefined => {
  try {
    const news = JSON.parse(decodeURIComponent(value)) as News;
    const hasLabels = news.labels?.every(label => typeof label === 'string') ?? true;
    return news.version === FORMAT_VERSION && Number.isFinite(news.at) && hasLabels ? news : undefined;
  } catch {
    return undefined;
  }
};

/** What the news invalidates in the browser. A write may be any `hitSource` that is a method, since keys differ. */
export const selectionsOf = ({ labels }: Pick<News, 'labels'>): Selection[] => {
  if (!labels) return [selectAll()];
  const scans = labels.flatMap(label => sourceNameIn(label) ?? []).map(scanPatterns);
  const byPattern = { kind: SOURCE_PATTERN, matches: (label: Label) => scans.some(scan => scan.matches(label)) };
  const byMethod = { labels: [], scan: { kind: SOURCE_KEY, matches: () => true } };
  return labels.length > 0 ? [{ labels, scan: byPattern }, ...(labels.includes(SOURCE_KEY) ? [byMethod] : [])] : [];
};
