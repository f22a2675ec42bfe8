import type { Method } from '../../core/send/method.ts';
import { setBounded } from './bounded.ts';
import { identify, titleOf } from './identify.ts';

const EDGE_LIMIT = 200;

export interface Edge {
  write: string;
  read: string;
  /** How often the write has invalidated the read. 0 for an edge that is only declared. */
  count: number;
}

/** Which writes invalidate which reads, by their titles. */
export interface Graph {
  edges(): Edge[];
  declare(read: Method): void;
  count(write: string, read: string): void;
}

export const createGraph = (): Graph => {
  const edges = new Map<string, Edge>();

  const edgeBetween = (write: string, read: string): Edge => {
    const id = JSON.stringify([write, read]);
    if (!edges.has(id)) setBounded(edges, id, { write, read, count: 0 }, EDGE_LIMIT);
    return edges.get(id)!;
  };

  return {
    edges: () => [...edges.values()],
    declare(read) {
      for (const source of [read.config.hitSource ?? []].flat()) {
        const isByName = typeof source === 'string' || source instanceof RegExp;
        edgeBetween(isByName ? `${source}` : titleOf(identify(source)), titleOf(identify(read)));
      }
    },
    count: (write, read) => void edgeBetween(write, read).count++,
  };
};
