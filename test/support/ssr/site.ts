import solid from 'vite-plugin-solid';
import { beforeEach } from 'vitest';
import { servePages } from '../browser.ts';
import { startServer } from '../server.ts';

export const MARKUP = '</script><script>window.injected = true</script><!-- \u2028 é';

/** Each way in which a page gets its data on a server. */
export const PLANS = [
  ...['react', 'vue', 'svelte', 'solid'].map(framework => ({ framework, page: 'Plain', awaits: true })),
  ...['AwaitRequest', 'AwaitPagination', 'AwaitLate'].map(page => ({ framework: 'vue', page })),
  { framework: 'react', page: 'Suspense' },
  { framework: 'solid', page: 'Suspense' },
  { framework: 'solid', page: 'SuspenseAtOnce', awaits: true },
];

const answerWithNotes = ({ method, headers }, added) => {
  if (method === 'POST') return added.push('Added');
  const data = [`Note of ${/user=(\w+)/.exec(headers.cookie)[1]}.`, MARKUP, ...added];
  return { data, total: data.length };
};

/**
 * The pages of this folder, rendered on a server, with a fresh `api` for each test.
 * The server's client calls that directly, and the browser's by way of `/api`.
 */
export const serveRenderedPages = () => {
  const forwardToApi = async ({ url, method, headers: { cookie } }, response) => {
    const answer = await fetch(site.api.url + url.slice('/api'.length), { method, headers: { cookie } });
    response.writeHead(answer.status, { 'content-type': 'application/json' }).end(await answer.text());
  };

  const site = servePages('test/support/ssr', {
    // For markup that can be hydrated.
    plugins: [solid({ include: /\.jsx$/, ssr: true, hot: false })],
    server: { hmr: false, ws: false },
    async handler(request, response, next) {
      const plan = new URL(request.url, site.url).searchParams.get('plan');
      if (request.url.startsWith('/api/')) return forwardToApi(request, response);
      if (!plan) return next();
      response.writeHead(200, { 'content-type': 'text/html' });
      await site.render(JSON.parse(plan), request.headers.cookie, chunk => response.write(chunk));
      response.end();
    },
  });

  beforeEach(async () => {
    const added = [];
    site.api = await startServer(request => answerWithNotes(request, added));
    site.render = (await site.vite.ssrLoadModule('/server.ts')).createRenderer(site.api.url);
  }, 60_000);

  return site;
};
