import { get } from 'node:http';
import { expect, it } from 'vitest';
import { describeInChromium, openPage, openTab } from '../support/browser.ts';
import { startServer } from '../support/server.ts';
import { quiet } from '../support/setup.ts';
import { serveApp } from './app.ts';

const MODES = (process.env.MODES ?? 'production,webpack').split(',');

const RUNS = ['next', 'nuxt', 'sveltekit'].flatMap(name =>
  MODES.filter(mode => mode !== 'webpack' || name === 'next').map(mode => [name, mode]),
);

let userCount = 0;
const newUser = () => `user${++userCount}x`;

const eventually = read => expect.poll(read, { timeout: 20_000, interval: 20 });

for (const [name, mode] of RUNS) {
  describeInChromium(`${name}, ${mode}`, () => {
    const app = serveApp(name, mode);
    const rendersOnNavigation = name !== 'nuxt';
    const isBuilt = mode !== 'development';

    const htmlOf = async (path, user?) =>
      (await fetch(app.url + path, { headers: user && { cookie: `session=${user}` } })).text();

    const signInAs = (page, user) =>
      page.context().addCookies([{ name: 'session', value: user, url: app.url, httpOnly: true }]);

    /** Opens a page as a new user, and notes what it asks of the API. A warning fails the test. */
    const open = async (path, user = newUser(), prepare?) => {
      const page = await openPage(undefined);
      const requests = [];
      page.on('request', request => request.url().includes('/api/') && requests.push(request.url().split('/api/')[1]));
      page.on(
        'console',
        message =>
          message.type() === 'warning' && !/preload/.test(message.text()) && expect.soft(message.text()).toBe(''),
      );
      if (user) await signInAs(page, user);
      await prepare?.(page);
      await page.goto(app.url + path);
      await (path === '/' ? page.waitForLoadState('networkidle') : page.waitForSelector('#ready'));
      const text = selector => eventually(() => page.locator(selector).first().textContent());
      const click = label => page.getByRole('button', { name: label, exact: true }).click();
      return { page, user, requests, text, click };
    };

    it("has the user's data in the HTML", async () => {
      const user = newUser();
      const html = await htmlOf('/', user);
      expect(html).toMatch(
        RegExp(`<h1>Todos of ${user}</h1>.*<li>Task 1 of ${user}</li>.*<li>Task 5 of ${user}</li>`, 's'),
      );
    });

    it('shows 40 users at once their own data alone, behind slow components', async () => {
      const users = Array.from({ length: 40 }, newUser);
      const pages = await Promise.all(users.map(user => htmlOf('/slow', user)));
      for (const [index, html] of pages.entries()) {
        const user = users[index];
        expect(new Set(html.match(/user\d+x/g))).toEqual(new Set([user]));
        for (const probe of ['outer', 'slow', 'uncached']) expect(html).toContain(`>${probe}:${user}:1</p>`);
        expect(html).toContain(`direct:${user}:1`);
        expect(html).not.toContain('secret');
      }
    });

    it('takes the page over with no second request, and pages the list', async () => {
      const { user, requests, text, click } = await open('/');
      expect(requests).toEqual(['todos?page=2&size=5']);
      await click('Next');
      await text('li').toBe(`Task 6 of ${user}`);
    });

    it('hands over nested, streamed and uncached reads', async () => {
      const { user, requests, text } = await open('/slow');
      await text('#late').toBe(`late:${user}:1`);
      await text('h1').toBe(`Todos of ${user}`);
      for (const probe of ['outer', 'slow', 'uncached']) await text(`#${probe}`).toBe(`${probe}:${user}:1`);
      expect(requests.filter(url => !/^user|failing/.test(url))).toEqual(['probe?name=late']);
    });

    it('follows a write in the browser and one on the server, in other tabs too', async () => {
      const { page, text, click } = await open('/');
      const tab = await openTab(page);
      await tab.waitForLoadState('networkidle');
      for (const place of ['in the browser', 'on the server']) {
        await page.getByLabel('Title').fill(place);
        await click(`Add ${place}`);
        await text('li').toBe(place);
      }
      await eventually(() => tab.locator('li').first().textContent()).toBe('on the server');
      expect((await page.context().cookies()).map(cookie => cookie.name)).toEqual(['session']);
    });

    it('carries a write on the server to a page of the list that no render has', async () => {
      const { page, user, text, click } = await open('/');
      await click('Next');
      await text('li').toBe(`Task 6 of ${user}`);
      await page.getByLabel('Title').fill('new');
      await click('Add on the server');
      await text('li').toBe(`Task 5 of ${user}`);
    });

    it("drops the earlier user's rows when an action changes the cookie", async () => {
      const { page, user, text, click } = await open('/');
      await click('Next');
      await text('li').toBe(`Task 6 of ${user}`);
      await click('Sign out');
      await eventually(() => page.locator('li').count()).toBe(0);
      const next = newUser();
      await page.getByLabel('Name').fill(next);
      await click('Sign in');
      await text('h1').toBe(`Todos of ${next}`);
      await text('li').toBe(`Task 1 of ${next}`);
      await click('Next');
      await text('li').toBe(`Task 6 of ${next}`);
    });

    it("passes on the API's cookie, and drops the earlier user's data after a sign-in that redirects", async () => {
      const { page, text } = await open('/');
      const next = newUser();
      const answer = await page.evaluate(
        async url => (await fetch(url, { method: 'POST' })).text(),
        `/enter?name=${next}`,
      );
      expect(answer).toContain(`entered:${next}:1:${next}:1`);
      await text('li').toBe(`Task 1 of ${next}`);
    });

    it('comes to rest where a read renews a cookie, and keeps its data where a write sets the same one', async () => {
      const { page, user, requests, text } = await open('/other');
      await text('#search').toBe(`search:${user}:1`);
      await page.evaluate(async url => (await fetch(url, { method: 'POST' })).text(), `/api/login?name=${user}`);
      await page.waitForLoadState('networkidle');
      await eventually(async () => (await page.context().cookies()).length).toBe(2);
      await quiet();
      expect(requests).toEqual(['search', `login?name=${user}`]);
    });

    it('fetches on one side only in a navigation', async () => {
      const { user, requests, text, click } = await open('/slow');
      await click('Other');
      await text('#other').toBe(`other:${user}:1`);
      expect(requests.includes('probe?name=other')).toBe(!rendersOnNavigation);
    });

    for (const skew of rendersOnNavigation ? [0, -3_600_000, 3_600_000] : []) {
      it(`shows a newer render's data but keeps a newer edit, with a clock that is ${skew} ms ahead`, async () => {
        const setClock = page =>
          page.addInitScript(lead => {
            const { now } = Date;
            Date.now = () => now() + lead;
          }, skew);
        const { page, user, requests, text, click } = await open('/slow', newUser(), setClock);
        await text('#late').toBe(`late:${user}:1`);
        await click('Refresh');
        await text('#slow').toBe(`slow:${user}:2`);
        await text('#uncached').toBe(`uncached:${user}:2`);

        // The response is held until after the edit.
        await page.route(/_rsc=|__data/, async route => {
          const response = await route.fetch();
          await click('Edit');
          await route.fulfill({ response });
        });
        await click('Refresh');
        await text('#outer').toBe(`outer:${user}:3`);
        await text('#slow').toBe('edited');
        expect(requests.filter(url => url !== 'user')).toEqual(['probe?name=late']);
      });
    }

    it.runIf(rendersOnNavigation)(
      "notices from a render that the user is another, but heeds no script's cookie",
      async () => {
        const { page, user, text, click } = await open('/slow');
        await text('#late').toBe(`late:${user}:1`);
        await page.evaluate(() => (document.cookie = '_analytics=1'));
        await click('Refresh');
        await text('#slow').toBe(`slow:${user}:2`);
        await text('#late').toBe(`late:${user}:1`);

        const next = newUser();
        await signInAs(page, next);
        await click('Refresh');
        for (const probe of ['late', 'slow', 'outer']) await text(`#${probe}`).toContain(`${probe}:${next}:`);
      },
    );

    it.runIf(isBuilt)("fetches a prerendered page's data again for the user", async () => {
      expect(await htmlOf('/static', newUser())).toContain('>static:nobody:1</p>');
      const { user, text } = await open('/static');
      await text('#static').toBe(`static:${user}:1`);
    });

    it.runIf(isBuilt)("shows none of the build's data in a navigation", async () => {
      const { page, user, text, click } = await open('/other');
      const held = [];
      await page.route(/name=static/, route => held.push(route));
      await click('Static');
      await text('#static').toBe('loading');
      await eventually(() => held.length).toBe(1);
      await held[0].continue();
      await text('#static').toBe(`static:${user}:1`);
    });

    it.runIf(isBuilt)('sends nothing to the host that a visitor names', async () => {
      const stranger = await startServer();
      const user = newUser();
      const host = new URL(stranger.url).host;
      const headers = { host, 'x-forwarded-host': host, cookie: `session=${user}` };
      const response = await new Promise(resolve =>
        get(app.url.replace('localhost', '127.0.0.1'), { headers }, resolve),
      );
      expect((await response.toArray()).join('')).toContain(`<li>Task 1 of ${user}</li>`);
      expect(stranger.requests).toEqual([]);
    });

    it.runIf(name === 'nuxt')('renders dependent and awaited hooks, and leaves a failure to the browser', async () => {
      const user = newUser();
      const html = await htmlOf('/slow', user);
      for (const text of [`awaited:${user}:1`, `second:${user}:1`, 'loading']) expect(html).toContain(`>${text}</p>`);
      await (await open('/slow')).text('#failing').toBe('failed');
    });

    it.runIf(name === 'nuxt' && isBuilt)("keeps the first visitor's data out of a page that Nitro caches", async () => {
      expect(await htmlOf('/cached', newUser())).not.toMatch(/user\d+x/);
      const { user, text } = await open('/cached');
      await text('#cached').toBe(`cached:${user}:1`);
    });

    it('logs no warning on the server', () => {
      expect(app.log()).not.toMatch(/Left for the browser|Error|Vue warn/);
      expect(app.buildLog ?? '').not.toMatch(/node_modules\/reqwell/);
    });

    it.runIf(name === 'next')('renders useRequests', async () => {
      const user = newUser();
      expect(await htmlOf('/other', user)).toContain(`<p id="many">other:${user}:1</p>`);
    });

    it.runIf(name === 'next')('runs on the edge', async () => {
      const user = newUser();
      expect(await htmlOf('/edge', user)).toContain(`>edge:${user}:1</p>`);
    });

    it.runIf(name === 'next')('refuses a method as a prop, and sends nothing', async () => {
      await htmlOf('/prop');
      await eventually(app.log).toContain('A method cannot be passed to a client component');
      expect(await htmlOf('/api/probe?name=prop')).toContain('prop:nobody:1');
    });

    it.runIf(name === 'next')('refuses hydrate in a client component, even with `ssr: false`', async () => {
      expect(await htmlOf('/hydrate')).toContain('hydrate outside a request scope');
    });
  });
}
