import { defineApi, endpoint } from 'reqwell/api';
import { openApi } from 'reqwell/openapi';
import { invalidateByPath } from 'reqwell/plugins';
import { useSQRequest } from 'reqwell/vue';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { frameworks } from '../support/frameworks/index.ts';
import { setupQueue } from '../support/queue.ts';
import { failureOf, quiet, setup } from '../support/setup.ts';

describe.each(frameworks)('typed calls in $name', ({ mount }) => {
  it('keeps an OpenAPI list live with invalidateByPath', async () => {
    const { client } = await setup({ plugins: [invalidateByPath()] });
    const api = openApi(client, { queryStyle: { explode: false } });
    const view = mount(({ useRequest }) => useRequest(api.Get('/pets', { query: { ids: [1, 2] } })));
    await view.shows({ data: { count: 1 } });
    await api.Delete('/pets/{petId}', { path: { petId: 1 } });
    await view.shows({ data: { count: 2 } });
  });

  it('shows each hook the shape of its own schema, and rests though a render makes the schema', async () => {
    const { client, server } = await setup({}, ({ count }) => ({ id: 1, name: count > 3 ? 'Eve' : 'Ada' }));
    const api = defineApi(client, {
      user: endpoint('GET /user', { response: user => user.id, hitSource: 'save' }),
      save: endpoint('PUT /user'),
    });
    await api.user();
    const show = response => mount(({ useRequest }) => useRequest(api.user({ response: response() })));
    const name = show(() => z.object({ name: z.string() }).transform(user => user.name));
    const ids = show(() => user => [user.id]);
    await name.shows({ data: 'Ada' });
    await ids.shows({ data: [1] });
    await api.save();
    await name.shows({ data: 'Eve' });
    await server.request(6);
    await quiet();
    expect([...new Set(name.frames.map(({ data }) => data))]).toEqual([undefined, 'Ada', 'Eve']);
    expect(server.count('/user')).toBe(5);
  });
});

describe('OpenAPI writes in the offline queue', () => {
  it('keep their query style, and have their placeholders filled', async () => {
    const { open, sent, drained, server } = await setupQueue();
    const api = openApi(open().client, { queryStyle: { explode: false } });
    const { send } = useSQRequest((route, call) => api.Post(route, call), {
      immediate: false,
      behavior: 'silent',
      silentDefaultResponse: () => ({ id: 0 }),
    });
    server.hold();
    const { id } = await send('/pets', { body: 'Rex' });
    await send('/pets/{id}', { path: { id }, query: { ids: [id, 'a,b'] } });
    expect((await failureOf(send('/pets/{id}'))).message).toContain('id is missing');
    server.resume();
    await drained();
    expect(sent()).toEqual(['POST /pets "Rex"', 'POST /pets/1?ids=1,a%2Cb']);
  });
});
