import type { Method } from '../../core/send/method.ts';
import { setBounded } from './bounded.ts';
import { identify, titleOf } from './identify.ts';

const EDGE_LIMIT = 200;

export type Effect = 'invalidation' | 'patch';

export interface Edge {
  write: string;
  read: string;
  effect: Effect;
  /** How often the write has had that effect on the read. 0 for an edge that is only declared. */
  count: number;
}

/** Which writes invalidate or patch which reads, by their titles. */
export interface Graph {
  edges(): Edge[];
  declare(read: Method): void;
  count(write: string, read: string, effect: Effect): void;
}

export const createGraph = (): Graph => {
  const edges = new Map<string, Edge>();

  const edgeBetween = (write: string, read: string, effect: Effect): Edge => {
    const id = JSON.stringify([write, read, effect]);
    if (!edges.has(id)) setBounded(edges, id, { write, read, effect, count: 0 }, EDGE_LIMIT);
    return edges.get(id)!;
  };

  return {
    edges: () => [...edges.values()],
    declare(read) {
      for (const source of [read.config.hitSource ?? []].flat()) {
        const isByName = typeof source === 'string' || source instanceof RegExp;
        edgeBetween(isByName ? `${source}` : titleOf(identify(source)), titleOf(identify(read)), 'invalidation');
      }
    },
    count: (write, read, effect) => void edgeBetween(write, read, effect).count++,
  };
};
