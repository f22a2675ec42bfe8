import { createClient } from 'reqwell';
import { usePagination, useRequest, useRequests, useWatcher } from 'reqwell/vue';
import { expect, it, onTestFinished } from 'vitest';
import { effectScope, nextTick, ref } from 'vue';
import { until } from '../support/server.ts';
import { fakeTimers } from '../support/setup.ts';

/** A client whose answers name their user, and never come while `isHeld` is set. */
const setupUsers = () => {
  const user = ref('ann');
  const network = { isHeld: false, sent: [] };
  const requestAdapter = ({ url }) => {
    const answer = [`${user.value} ${url}`];
    network.sent.push(...answer);
    return { response: () => new Promise(resolve => network.isHeld || resolve(answer)), headers() {}, abort() {} };
  };
  const client = createClient({ identity: () => user.value, requestAdapter });
  const scope = effectScope();
  onTestFinished(() => scope.stop());
  return { client, user, network, scope };
};

it.each([
  ['useRequest', useRequest],
  ['usePagination', usePagination],
])('%s drops the cached data of a user who leaves between its first render and its start', async (_name, use) => {
  const { client, user, network, scope } = setupUsers();
  await client.Get('/rows');
  network.isHeld = true;
  const { data } = scope.run(() => use(() => client.Get('/rows')));
  expect(data.value).toEqual(['ann /rows']);
  user.value = 'bob';
  await until(() => expect(network.sent).toContain('bob /rows'));
  expect(data.value ?? []).toEqual([]);
});

it.each([
  ['showed another row', 1],
  ['followed nothing', 0],
])('a watcher that %s loads for a user who signs in during its debounce', async (_before, earlierId) => {
  const { client, user, scope } = setupUsers();
  const clock = fakeTimers();
  const id = ref(1);
  const { data } = scope.run(() =>
    useWatcher(() => (id.value ? client.Get(`/rows/${id.value}`) : null), [id], { immediate: true, debounce: 200 }),
  );
  await clock.until(() => expect(data.value).toEqual(['ann /rows/1']));
  id.value = earlierId;
  await nextTick();
  clock.advance(200);
  id.value = 2;
  await nextTick();
  user.value = 'bob';
  await new Promise(setImmediate);
  clock.advance(200);
  await clock.until(() => expect(data.value).toEqual(['bob /rows/2']));
});

it('useRequests loads for the next user after a refresh that came before its start', async () => {
  const { client, user, scope } = setupUsers();
  const { data, refresh } = scope.run(() => useRequests(() => [client.Get('/rows')]));
  await refresh();
  expect(data.value).toEqual([['ann /rows']]);
  user.value = 'bob';
  await until(() => expect(data.value).toEqual([['bob /rows']]));
});

it('a watcher that was not sendable takes no data for its old inputs after clear()', async () => {
  const { client, scope } = setupUsers();
  const id = ref(1);
  const { data } = scope.run(() =>
    useWatcher(() => client.Get(`/rows/${id.value}`), [id], { immediate: true, sendable: () => id.value === 1 }),
  );
  await until(() => expect(data.value).toEqual(['ann /rows/1']));
  id.value = 2;
  await nextTick();
  await client.clear();
  await client.Get('/rows/1');
  await new Promise(setImmediate);
  expect(data.value).toBeUndefined();
});
