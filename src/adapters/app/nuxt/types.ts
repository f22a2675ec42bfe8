import type { IncomingMessage, ServerResponse } from 'node:http';
import type { App } from 'vue';
import type { Visit, VisitOptions } from '../handover/visit.ts';

/* What is used of Nuxt and Nitro. */

export interface NitroEvent {
  method: string;
  node: { req: IncomingMessage & { originalUrl?: string }; res: ServerResponse };
  /** `cache` is set while a response is made for Nitro's cache. */
  context: { reqwell?: { visit: Visit; options: VisitOptions }; cache?: unknown };
}

export interface NitroApp {
  hooks: { hook(name: 'request' | 'beforeResponse', listener: (event: NitroEvent) => void): void };
  localFetch: (path: string, init: RequestInit) => Promise<Response>;
}

export interface NuxtApp {
  vueApp: App;
  payload: { reqwell?: string };
  ssrContext?: { event: NitroEvent };
  hook(name: 'app:rendered', listener: () => Promise<void>): void;
}
