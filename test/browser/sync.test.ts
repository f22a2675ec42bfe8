import { describe, expect, it } from 'vitest';
import { describeInBrowser, openPage, openTab } from '../support/browser.ts';
import { eventually } from '../support/demo.ts';
import { bundle } from '../support/processes.ts';
import { Reply, startServer } from '../support/server.ts';

const FILES = {
  '/': new Reply(200, '<main></main><script type="module" src="/page.js"></script>', { 'content-type': 'text/html' }),
  '/page.js': new Reply(200, await bundle('test/browser/sync/page.ts'), { 'content-type': 'text/javascript' }),
};

const shows = (page, text) =>
  eventually(() => page.evaluate(() => document.querySelector('main').textContent)).toBe(text);
const write = page => page.evaluate(() => client.Post('/add', { text: 'private' }, { name: 'add' }).send());
const readHidden = page => page.evaluate(() => read('/hidden').send());

/** Two tabs, whose API answers with how many writes it has had. */
const openTabs = async (mode, otherId = 'app') => {
  let writes = 0;
  const server = await startServer(
    ({ path, method }) => FILES[path] ?? `private ${method === 'POST' ? ++writes : writes}`,
  );
  const here = await openPage(`${server.url}/?id=app&mode=${mode}`);
  await shows(here, 'private 0');
  const there = await openTab(here, `${server.url}/?id=${otherId}&mode=${mode}`);
  await shows(there, 'private 0');
  return { server, here, there };
};

/** All that was posted. One page's messages arrive in order, so an echo would come before its mark. */
const messagesAfterMark = async (here, there) => {
  await there.evaluate(() => channel.postMessage('mark'));
  await eventually(() => here.evaluate(() => messages.at(-1))).toBe('mark');
  return here.evaluate(() => messages.slice(0, -1));
};

describeInBrowser('sync between two tabs', () => {
  describe.each(['memory', 'restore'])('with entries in %s mode', mode => {
    it("brings a write to the other's hooks and cache, in one message with no data", async () => {
      const { here, there } = await openTabs(mode);
      expect(await readHidden(there)).toBe('private 0');
      await write(here);
      await shows(there, 'private 1');
      await shows(here, 'private 1');
      expect(await readHidden(there)).toBe('private 1');
      expect(await messagesAfterMark(here, there)).toEqual([expect.not.stringContaining('private')]);
    });

    it("takes a clear() to the other's screen and stores, in one message", async () => {
      const { server, here, there } = await openTabs(mode);
      await readHidden(there);
      const isStored = () => there.evaluate(() => Object.values(localStorage).join().includes('private'));
      expect(await isStored()).toBe(mode === 'restore');
      await here.evaluate(() => client.clear());
      await shows(there, 'nothing');
      await eventually(isStored).toBe(false);
      await readHidden(there);
      expect(server.count('/api/hidden')).toBe(2);
      expect(await messagesAfterMark(here, there)).toHaveLength(1);
    });
  });

  it('leaves nothing outdated in localStorage for a reload', async () => {
    const { server, here, there } = await openTabs('restore');
    await readHidden(there);
    await there.reload();
    expect([await readHidden(there), server.count('/api/hidden')]).toEqual(['private 0', 1]);
    await write(here);
    await shows(there, 'private 1');
    await there.reload();
    expect(await readHidden(there)).toBe('private 1');
  });

  it('leaves a client with another id alone', async () => {
    const { here, there } = await openTabs('restore', 'other');
    await readHidden(there);
    await write(here);
    await shows(here, 'private 1');
    expect(await readHidden(there)).toBe('private 0');
    await shows(there, 'private 0');
  });
});
