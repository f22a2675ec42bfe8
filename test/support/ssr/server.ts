import { AsyncLocalStorage } from 'node:async_hooks';
import { PassThrough } from 'node:stream';
import { createClient, dehydrate } from 'reqwell';
import { withRequestScope } from 'reqwell/server';
import { loadFramework, propsFor } from './props.ts';

/** A function that writes a whole page for the user with this cookie. All pages share one client. */
export const createRenderer = baseURL => {
  const cookies = new AsyncLocalStorage();
  const client = createClient({
    baseURL,
    headers: { 'X-Internal': 'service-secret' },
    beforeRequest: method => void (method.config.headers.Cookie = cookies.getStore()),
  });

  const renderPage = async (plan, write) => {
    const { render, head = '' } = await loadFramework(plan.framework);
    const props = propsFor(client, plan);
    if (plan.awaits) await props.getNotes();
    write(`<!doctype html><meta charset="utf-8">${head}<body><div id="app">`);
    const output = new PassThrough({ encoding: 'utf8' });
    await render(plan.page, props, output);
    for await (const chunk of output) write(chunk);
    write('</div>');
    if (plan.unscoped) return;
    write(`<script type="application/json" id="data">${dehydrate(client)}</script>`);
    write('<script type="module" src="/browser.ts"></script>');
  };

  return (plan, cookie, write) =>
    cookies.run(cookie, () =>
      plan.unscoped ? renderPage(plan, write) : withRequestScope(() => renderPage(plan, write)),
    );
};
