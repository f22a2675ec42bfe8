import type { Label } from '../cache/labels.ts';
import { allOf, isolate } from '../values/callbacks.ts';
import type { RequestElements } from '../wire/request.ts';
import type { Client } from './client-types.ts';
import type { Method } from './method.ts';
import type { Place } from './place.ts';
import type { Answer } from './reply.ts';

/** The final request, as middleware sees it. */
export interface PluginRequest extends RequestElements {
  method: Method;
  /** How long this attempt may take, in ms. */
  timeout?: number;
  /** Aborts when the last caller gives up. */
  signal: AbortSignal;
}

/** Makes one attempt, by default with the same request. Any status resolves. */
export type Next = (request?: PluginRequest) => Promise<Response>;

interface Success {
  data: unknown;
  fromCache: boolean;
  status?: number;
  headers?: Headers;
}

interface Retry {
  /** 1 for the first retry. */
  retryTimes: number;
  retryDelay: number;
  error: unknown;
}

/** @internal */
export interface AnswerSource {
  /** The send's own copy. */
  method: Method;
  place: Place;
  /** Whether the answer is, or is about to be, its entry's own. */
  isKept: boolean;
  /** How its last attempt left. Missing for an answer from the cache. */
  departure?: { at: number; headers: Record<string, string> };
}

/** Every callback of one send gets the same `method`: that send's own copy. */
export interface Plugin {
  name: string;
  /** Keeps this plugin beside others of its name, which would otherwise replace it. */
  repeatable?: boolean;
  /** Runs once for each client: as it is made, or at the first send of a method that has the plugin. Nothing waits for it. */
  setup?(client: Client): unknown;
  /** Runs before the cache is asked, and may edit the method. */
  onRequest?(method: Method): unknown;
  /** Wraps the transport. Callers that share a request share one run of it. */
  middleware?(request: PluginRequest, next: Next): Response | Promise<Response>;
  /** Sees the response that came out of the middleware, whatever its status. */
  onResponse?(response: Response, method: Method): unknown;
  onRetry?(retry: Retry, method: Method): unknown;
  onSuccess?(success: Success, method: Method): unknown;
  onError?(error: unknown, method: Method): unknown;
  /** @internal What a read's entry answers to, besides its name and its `hitSource`. */
  labelsOf?(read: Method): Label[];
  /** @internal Gives what a write invalidates in each client, besides what names it as a `hitSource`. */
  labelsHitBy?(write: Method, response?: Response): (client: Client) => Label[];
  /** @internal May put other data into an answer before anybody gets it. Gives the work that the stores then have. */
  reconcile?(answer: Answer, source: AnswerSource): Promise<unknown> | undefined;
}

/** Tells each of a method's plugins, in order. What they throw is only reported. */
export const tellPlugins = (method: Method, tell: (plugin: Plugin) => unknown): void => {
  for (const plugin of method.config.plugins) void isolate(() => tell(plugin));
};

/** @internal */
export const reconcile = (answer: Answer, source: AnswerSource): Promise<unknown> | undefined => {
  if (source.method.config.plugins.length === 0) return undefined;
  return allOf(source.method.config.plugins.map(plugin => plugin.reconcile?.(answer, source)));
};

/** A later plugin replaces an earlier one of its name. */
export const withoutReplaced = (plugins: readonly Plugin[]): Plugin[] =>
  plugins.filter(
    ({ name, repeatable }, index) =>
      repeatable || name === undefined || index === plugins.findLastIndex(other => other.name === name),
  );

export const setUpPlugins = (client: Client, plugins: readonly Plugin[]): void => {
  for (const plugin of plugins) {
    if (client.readyPlugins.has(plugin)) continue;
    client.readyPlugins.add(plugin);
    void isolate(() => plugin.setup?.(client));
  }
};

/** Called from `onRequest`, makes a plugin's middleware the last of one send, where it sees every single attempt. */
export const moveInnermost = (plugin: Plugin, { config }: Method): void => {
  config.plugins = [...config.plugins.filter(other => other !== plugin), plugin];
};
