import type { Client } from '../core/send/client-types.ts';
import { openPlace, recordSnapshot } from '../core/send/place.ts';
import type { AlovaMethod, AlovaSnapshots } from './types.ts';

/** A client's named methods, with the members that alova has for them. */
export const snapshotsOf = (client: Client): AlovaSnapshots => {
  const { match } = client.snapshots as AlovaSnapshots;
  return {
    match,
    save(method) {
      const place = openPlace(method);
      recordSnapshot(method, place);
      place.entry.release();
    },
    get records() {
      const byName = new Map<string, Set<AlovaMethod>>();
      for (const method of client.state().snapshots.values()) {
        const name = `${method.config.name}`;
        byName.set(name, (byName.get(name) ?? new Set()).add(method as AlovaMethod));
      }
      return Object.fromEntries(byName);
    },
    get capacity() {
      return client.options.snapshots ?? client.options.maxEntries;
    },
    get occupy() {
      return client.state().snapshots.size;
    },
  };
};
