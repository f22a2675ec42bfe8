import { describe, expect, it } from 'vitest';
import { describeInChromium } from '../support/browser.ts';
import { button, eventually, hold } from '../support/demo.ts';
import {
  appShows,
  openView,
  rowsOf,
  selectEntry,
  serveInspectedApp,
  setNetwork,
  wordsOf,
} from '../support/devtools.ts';

describeInChromium('what the inspector shows', () => {
  const site = serveInspectedApp();

  describe('requests', () => {
    it('tells the network, a shared request, L1 and L2 apart', async () => {
      const page = await site.open();
      const read = () => client.Get('/kept', { cacheFor: { mode: 'restore' } });
      await page.evaluate(`Promise.all([(${read})(), (${read})()]).then(${read})`);
      await rowsOf(page).toEqual([
        'GET /api/kept L1 – TIME Answered by L1',
        'GET /api/kept shared 200 TIME Joined a request in flight',
        'GET /api/kept network 200 TIME Not in the cache yet',
      ]);
      await page.reload();
      await page.evaluate(`start(), (${read})().then(${read})`);
      await rowsOf(page).toEqual([
        'GET /api/kept L1 – TIME Answered by L1',
        'GET /api/kept L2 – TIME Restored from L2',
      ]);
    });

    it('marks retried, failed and aborted requests, with a bar for each attempt', async () => {
      const page = await site.open();
      await hold(page, '**/held');
      await page.evaluate(async () => {
        await client.Get('/flaky?fail=503', { plugins: [retry({ backoff: { delay: 1 } })] });
        await client.Get('/gone?fail=404').result();
        void (window.held = client.Get('/held')).result();
      });
      await rowsOf(page).toContain('GET /api/held network … TIME Not in the cache yet');
      await page.evaluate(() => held.abort());
      await rowsOf(page).toEqual([
        'GET /api/held network aborted – TIME Not in the cache yet',
        'GET /api/gone?fail=404 network failed 404 TIME Not in the cache yet',
        'GET /api/flaky?fail=503 network retried 200 TIME Not in the cache yet',
      ]);
      const [aborted, , retried] = await page.getByRole('option').all();
      const boxOf = (row, tone) => row.locator(`.bar:not(.whole)[data-tone=${tone}]`).boundingBox();
      expect((await boxOf(retried, 'failed')).x).toBeLessThan((await boxOf(retried, 'network')).x);
      expect((await boxOf(retried, 'network')).x).toBeLessThan((await boxOf(aborted, 'aborted')).x);
      await retried.click();
      await wordsOf(page.getByRole('definition')).toContain('503 in TIME, then 200 in TIME');
    });

    it('keeps each row with its request as newer ones push it down', async () => {
      const page = await site.open();
      await page.evaluate(() => client.Get('/older'));
      const row = await page.getByRole('option').elementHandle();
      await page.evaluate(() => client.Get('/newer'));
      await rowsOf(page).toEqual([expect.stringContaining('/api/newer'), expect.stringContaining('/api/older')]);
      await row.click();
      await wordsOf(page.getByRole('option', { selected: true })).toEqual([expect.stringContaining('/api/older')]);
    });

    it('keeps the latest 500, which can be searched and cleared', async () => {
      const page = await site.open();
      await page.evaluate(async () => {
        await client.Get('/first');
        for (let turn = 0; turn < 600; turn++) await todos();
        await client.Get('/last');
      });
      await wordsOf(page.getByRole('tab', { name: 'Requests' })).toEqual(['Requests 500']);
      await page.getByRole('searchbox').fill('network');
      await rowsOf(page).toEqual([expect.stringContaining('/api/last')]);
      await button(page, 'Clear').click();
      await page.getByText('No requests yet').waitFor();
    });
  });

  describe('cache', () => {
    it('lists each entry with its name, address, state, time left, size and hooks', async () => {
      const page = await site.open();
      await page.clock.setFixedTime(0);
      await page.evaluate(async () => {
        window.unmount = show(todos());
        show(todos());
        await client.Get('/brief', { cacheFor: 10_000 });
      });
      await openView(page, 'Cache');
      await rowsOf(page).toEqual([
        'GET /api/todos todos fresh 5m 0s 18 B 2 hooks',
        'GET /api/brief fresh 10s 21 B 0 hooks',
      ]);
      await page.clock.setFixedTime(61_000);
      await page.evaluate(() => unmount());
      await rowsOf(page).toEqual([
        'GET /api/todos todos fresh 3m 59s 18 B 1 hook',
        'GET /api/brief stale – 21 B 0 hooks',
      ]);
      await page.getByRole('searchbox').fill('get STALE');
      await rowsOf(page).toEqual([expect.stringContaining('/api/brief')]);
    });

    it('shows the data as a tree that folds, a part at a time', async () => {
      const page = await site.open();
      await page.evaluate(() =>
        setCache(todos(), { owner: { id: 7 }, rows: Array.from({ length: 120 }, (_, at) => at) }),
      );
      await selectEntry(page, 'todos');
      const lines = page.getByRole('treeitem');
      await lines.first().click();
      await wordsOf(lines).toEqual(['owner: { 1 field }', 'id: 7', 'rows: [ 120 items ]']);
      await lines.first().click();
      await wordsOf(lines).toEqual(['owner: { id: 7 }', 'rows: [ 120 items ]']);
      await lines.last().click();
      await page.getByText('Show more (70 left)').click();
      await wordsOf(lines).toHaveLength(2 + 100 + 1);
    });

    it('draws only the rows in view of 5,000 entries, and reaches each', async () => {
      const page = await site.open({ maxEntries: 5000 });
      await page.evaluate(async () => {
        for (let id = 1; id <= 5000; id++) await setCache(client.Get(`/items/${id}`), { id });
      });
      await openView(page, 'Cache');
      await page.getByText('5,000 entries').waitFor();
      const nodes = () => page.locator('reqwell-devtools *').count();
      expect(await nodes()).toBeLessThan(600);
      await page.getByRole('listbox').evaluate(list => (list.scrollTop = list.scrollHeight / 2));
      await page.getByText('/api/items/2502').click();
      await wordsOf(page.getByRole('treeitem')).toEqual(['id: 2502']);
      await page.keyboard.press('End');
      await wordsOf(page.getByRole('option', { selected: true })).toEqual([expect.stringContaining('/items/5000')]);
      expect(await nodes()).toBeLessThan(600);
      await page.getByRole('searchbox').fill('items/4321');
      await rowsOf(page).toEqual([expect.stringContaining('/api/items/4321')]);
    });
  });

  describe('invalidation', () => {
    const reasonsIn = page => wordsOf(page.getByRole('region', { name: 'Why each refetch' }).locator('li p'));

    it('draws the declared links, and counts those that fire', async () => {
      const page = await site.open();
      await page.evaluate(async () => {
        await todos();
        await client.Get('/stats', { hitSource: [/Todo$/, client.Delete('/all')] });
        await addTodo('Tea');
      });
      await openView(page, 'Invalidation');
      await eventually(() => page.getByRole('img').evaluateAll(nodes => nodes.map(node => node.ariaLabel))).toEqual([
        'addTodo invalidates todos, GET /api/stats: 2 times so far',
        'tickTodo invalidates todos: 0 times so far',
        '/Todo$/ invalidates GET /api/stats: 0 times so far',
        'DELETE /api/all invalidates GET /api/stats: 0 times so far',
        'todos is invalidated by addTodo, tickTodo: 1 time so far',
        'GET /api/stats is invalidated by /Todo$/, DELETE /api/all, addTodo: 1 time so far',
      ]);
      expect(await page.locator('path.fired').count()).toBe(2);
      expect(await page.locator('path.declared').count()).toBe(3);
    });

    it('says why each refetch happened', async () => {
      const page = await site.open();
      await page.clock.setFixedTime(0);
      await page.evaluate(async () => {
        await todos();
        for (const outdate of [() => addTodo('Tea'), () => invalidateCache('todos'), invalidateCache, client.clear]) {
          await outdate();
          await todos();
        }
        await todos().send(true);
      });
      await page.clock.setFixedTime(300_001);
      await page.evaluate(async () => {
        await todos();
        show(todos(), useAutoRequest);
        await todos();
      });
      await openView(page, 'Invalidation');
      await page.evaluate(() => dispatchEvent(new Event('focus')));
      await reasonsIn(page).toEqual([
        'The window gained focus',
        'Its answer had expired',
        'Forced past the cache',
        'Cleared by client.clear()',
        'The whole cache was invalidated',
        'Invalidated by name',
        'Invalidated by addTodo',
      ]);
    });

    it('tells invalidateByPath from a hitSource, also for reads that no hook shows', async () => {
      const page = await site.open();
      await page.evaluate(async () => {
        const shop = createClient({ baseURL: '/api', plugins: [plugin, invalidateByPath()] });
        const reads = [shop.Get('/orders'), shop.Get('/stats', { hitSource: 'order' })];
        for (const method of [...reads, shop.Post('/orders', {}, { name: 'order' }), ...reads]) await method;
      });
      await openView(page, 'Invalidation');
      await reasonsIn(page).toEqual(['Invalidated by order', 'invalidateByPath: its path was written by order']);
    });
  });

  describe('pending', () => {
    it('shows each optimistic change with its write, until that is answered', async () => {
      const page = await site.open();
      const release = await hold(page, '**/tick');
      await page.evaluate(async () => {
        show(todos());
        await Promise.all([todos(), client.Get('/other')]);
        const write = (name, read, updater) => client.Put('/tick', {}, { name, plugins: [optimistic(read, updater)] });
        void write('rename', client.Get('/other'), other => ({ ...other, path: 'new' })).send();
        void write('tickTodo', todos(), list => void (list[0].done = true)).send();
      });
      await openView(page, 'Pending');
      await wordsOf(page.getByRole('listitem')).toEqual([
        'GET /api/todos todos optimistic data[0].done: true Waits for tickTodo',
        'GET /api/other optimistic data.path: "/api/other" → "new" Waits for rename',
      ]);
      release();
      await page.getByText('Nothing to confirm').waitFor();
      await openView(page, 'Requests');
      await rowsOf(page).toContain('GET /api/todos todos network 200 TIME Invalidated by tickTodo');
      await rowsOf(page).not.toContainEqual(expect.stringContaining('aborted'));
    });

    it('holds the queue while offline, and sends what was not removed once back', async () => {
      const page = await site.open();
      await setNetwork(page, 'Offline');
      await page.evaluate(async () => {
        show(todos());
        const add = queue(addTodo);
        for (const title of ['Tea', 'Jam']) await add(title);
      });
      await openView(page, 'Pending');
      const cards = page.getByRole('listitem');
      await wordsOf(cards).toEqual([
        'POST /api/todos addTodo paused { title: "Tea" } Waits for the network Remove',
        'POST /api/todos addTodo paused { title: "Jam" } Waits for the network Remove',
      ]);
      await button(cards.first(), 'Remove').click();
      await wordsOf(cards).toHaveLength(1);
      await setNetwork(page, 'Normal');
      await appShows(page).toBe('[{"title":"Milk"},{"title":"Jam"}]');
      await page.getByText('The queue is empty').waitFor();
    });

    it('keeps the focus on a queued write when the one before it leaves', async () => {
      const page = await site.open();
      const release = await hold(page, '**/first');
      await hold(page, '**/second');
      await page.evaluate(async () => {
        const post = queue(path => client.Post(path, {}));
        for (const path of ['/first', '/second', '/third']) await post(path);
      });
      await openView(page, 'Pending');
      const cards = page.getByRole('listitem');
      await button(cards.filter({ hasText: '/api/third' }), 'Remove').focus();
      release();
      await wordsOf(cards).toHaveLength(2);
      await page.keyboard.press('Enter');
      await wordsOf(cards).toEqual([expect.stringContaining('/api/second')]);
    });

    it('retries a queued write that failed', async () => {
      const page = await site.open();
      await page.evaluate(() => queue(() => client.Post('/notes?fail=422', {}))());
      await openView(page, 'Pending');
      await page.getByText('POST /notes: status 422').waitFor();
      await button(page, 'Retry').click();
      await page.getByText('The queue is empty').waitFor();
      expect(site.countOf('POST /api/notes?fail=422')).toBe(2);
    });
  });

  describe('safety', () => {
    it('shows markup from a server as text', async () => {
      const markup = '<img src=x onerror="window.hasRun=true">';
      site.bodies = { '/api/page': markup, '/api/json': { [markup]: markup } };
      const page = await site.open();
      await page.evaluate(name => Promise.all([client.Get('/page', { name }), client.Get('/json')]), markup);
      for (const view of ['Requests', 'Cache']) {
        await openView(page, view);
        for (const path of ['/api/page', '/api/json']) {
          await page.getByRole('listbox').getByText(path).click();
          await wordsOf(page.locator('.tree').first()).toEqual([expect.stringContaining(`"${markup}"`)]);
          expect(await page.locator('img').count()).toBe(0);
        }
      }
    });

    it('masks credentials in addresses, headers, bodies, data, keys and the queue', async () => {
      site.bodies['/api/me'] = {
        user: { name: 'Sample', accessToken: 'HUSH' },
        avatar: 'https://files.example/a.png?signature=HUSH',
        raw: '{"password":"HUSH"}',
        form: 'user[secret]=HUSH',
      };
      const page = await site.open({ identity: 'HUSH', headers: { Authorization: 'Bearer HUSH' } });
      await hold(page, '**/held');
      await page.evaluate(async () => {
        const me = client.Get('/me', { params: { api_key: 'HUSH' } });
        await me;
        await client.Post('/login', { password: 'HUSH' });
        const plugins = [optimistic(me, data => void (data.user.accessToken = 'HUSH2'))];
        void client.Post('/held', {}, { plugins }).send();
        await queue(() => client.Post('/held?token=HUSH&fail=400', { secret: 'HUSH' }))();
      });
      const expectMasked = async (...texts) => {
        const markup = () => page.locator('reqwell-devtools').evaluate(host => host.shadowRoot.innerHTML);
        for (const text of texts) await page.getByText(text).first().waitFor();
        expect(await markup()).not.toContain('HUSH');
      };
      await page.getByText('/api/login').click();
      await expectMasked('password: ***', 'Authorization: ***', '/api/me?api_key=***');
      await selectEntry(page, '/api/me');
      await expectMasked('*** GET /api/me?api_key=***', 'accessToken: "***"', 'signature=***', '{"password":"***"}');
      await page.getByRole('treeitem').first().click();
      await expectMasked('accessToken: ***');
      await openView(page, 'Pending');
      await expectMasked('data.user.accessToken: *** → ***', 'secret: "***"', 'token=***');
    });
  });
});
