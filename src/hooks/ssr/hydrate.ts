import { decode } from '../../adapters/storage/codec.ts';
import type { Client } from '../../core/send/client-types.ts';
import { FLAG, readOptions } from '../../core/values/options.ts';
import { receive } from './arrivals.ts';
import { FORMAT_VERSION, type Payload } from './payload.ts';
import { ServerClock } from './server-clock.ts';

export interface HydrateOptions {
  /** Whether data that is older than the server's gives way to it, also on screen. Default: false. */
  replace?: boolean;
}

const clocks = /* @__PURE__ */ new WeakMap<Client, ServerClock>();

const parse = (text: string): Payload => {
  try {
    const payload = decode(text) as Payload;
    if (payload.version === FORMAT_VERSION ? Array.isArray(payload.entries) : payload.version > 0) return payload;
  } catch {
    // Reported below.
  }
  throw new TypeError('hydrate needs the text that dehydrate gave, such as the textContent of its script element.');
};

/** Next renders client components on its server too, whatever their client's `ssr` says. */
const isOnServer = ({ options }: Client): boolean =>
  Boolean(options.ssr) ||
  (typeof window === 'undefined' && typeof process !== 'undefined' && Boolean(process.env.NEXT_RUNTIME));

/**
 * Loads what `dehydrate` gave. Call it before the first render.
 *
 * @example
 * hydrate(client, document.querySelector('#data')!.textContent);
 */
export const hydrate = (client: Client, text: string, options?: HydrateOptions): void => {
  const { replace } = readOptions<HydrateOptions>('hydrate', { replace: FLAG }, options, {});
  const { version, entries, sentAt } = parse(text);
  const state = client.state();
  if (!state.scope && isOnServer(client)) {
    throw new TypeError(
      "On a server, hydrate outside a request scope would show one user's data to all. Call it inside withRequestScope, or in Next use <Prefetch> from reqwell/next.",
    );
  }
  // A page from another release, as during a deployment: its data is fetched again.
  if (version !== FORMAT_VERSION) return;
  state.rendered ??= new Map();
  if (!replace || sentAt === undefined) return receive(client, entries);
  const clock = clocks.get(client) ?? new ServerClock();
  clocks.set(client, clock);
  clock.noteReceipt(sentAt);
  receive(client, entries, { clock, sentAt });
};
