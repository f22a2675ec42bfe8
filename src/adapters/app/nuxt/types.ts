import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Scope } from '../../../server/scope/scope.ts';
import type { Visit, VisitOptions } from '../handover/visit.ts';

/** What Nitro's bundle leaves for the app's, which has its own copy of this package. */
export interface Bridge {
  /** The scope of the request that is being handled, whichever that is. */
  findScope(this: void): Scope | undefined;
  visit: Visit;
  options: VisitOptions;
}

/** What is used of h3's event. */
export interface NitroEvent {
  method: string;
  node: { req: IncomingMessage; res: ServerResponse };
  /** `cache` is set while a response is made for Nitro's cache. */
  context: { reqwell?: Bridge; cache?: unknown };
}
