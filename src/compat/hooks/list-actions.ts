import { isObject } from '../../core/values/kinds.ts';
import type { Action, Controller, Host } from '../../hooks/controller/controller.ts';
import type { AnyController } from './controller.ts';
import type { PaginationActions, PaginationActionStates } from './types.ts';

/** Adds alova's `actions` to a list: requests that go to the server before each edit, and their states. */
export const addListActions = (controller: AnyController, host: Host<{ actions?: PaginationActions }>): void => {
  const { update, insert, remove, replace } = controller.actions as Controller['actions'] &
    Record<'update' | 'insert' | 'remove' | 'replace', Action>;
  const pending = new Set<Partial<PaginationActionStates>>();

  const publish = (): unknown =>
    update({
      status: [...pending].at(-1)?.status ?? '',
      removing: [...pending].flatMap(({ removing = [] }) => removing),
      replacing: [...pending].findLast(({ status }) => status === 'replacing')?.replacing,
    });

  const during = async (states: Partial<PaginationActionStates>, requests: () => unknown[]): Promise<void> => {
    pending.add(states);
    publish();
    try {
      await Promise.all(requests());
    } finally {
      pending.delete(states);
      publish();
    }
  };

  const rows = (): unknown[] => controller.getSnapshot().data as unknown[];
  const indexOf = (position: unknown): number => (typeof position === 'number' ? position : rows().indexOf(position));

  /** While the server is asked, another edit may move the row that an index means. */
  const pin = (position: unknown): unknown => {
    const row = typeof position === 'number' && rows().at(position);
    return isObject(row) ? row : position;
  };

  publish();
  Object.assign(controller.actions, {
    async insert(item: unknown, position?: unknown) {
      const request = host.options.actions?.insert;
      if (request) await during({ status: 'inserting' }, () => [request(item, position)]);
      return insert(item, position);
    },
    async remove(...positions: unknown[]) {
      const request = host.options.actions?.remove;
      const targets = request ? positions.map(pin) : positions;
      if (request) {
        await during({ status: 'removing', removing: positions.map(indexOf) }, () =>
          positions.map(position => request(position)),
        );
      }
      return remove(...targets);
    },
    async replace(item: unknown, position: unknown) {
      const request = host.options.actions?.replace;
      const target = request ? pin(position) : position;
      if (request) await during({ status: 'replacing', replacing: indexOf(position) }, () => [request(item, position)]);
      return replace(item, target);
    },
  });
};
