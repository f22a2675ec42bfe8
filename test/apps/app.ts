// Installs an example with the packed tarball and the pages that only the tests need, builds it and serves it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, inject, vi } from 'vitest';
import { run, USER_ENV } from '../package/run.ts';

const LIBRARY = { next: 'lib', nuxt: 'shared/utils', sveltekit: 'src/lib' };

const ENV = { ...USER_ENV, NEXT_TELEMETRY_DISABLED: '1', NUXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1' };

const listen = async (handler?) => {
  const http = createServer(handler).listen(0, '127.0.0.1');
  await once(http, 'listening');
  return { port: http.address().port, close: () => void http.close().closeAllConnections() };
};

const install = async name => {
  const { workspace, repository, tarball } = inject('packed');
  const folder = join(workspace, name);
  if (existsSync(folder)) return folder;
  cpSync(join(repository, 'examples', name), folder, { recursive: true });
  cpSync(join(import.meta.dirname, name), folder, { recursive: true });
  cpSync(join(import.meta.dirname, 'probe.ts'), join(folder, LIBRARY[name], 'probe.ts'));
  await run(folder, 'npm', 'install', tarball, '--include=dev', '--no-audit', '--no-fund', '--prefer-offline');
  await script(folder, ['check']).finished();
  return folder;
};

const script = (cwd, [name, ...args], env = {}) => {
  // In a group of its own, so that stopping it stops what npm has started.
  const child = spawn('npm', ['run', name, '--', ...args], { cwd, env: { ...ENV, ...env }, detached: true });
  const exit = once(child, 'close');
  const result = {
    output: '',
    async finished() {
      if ((await exit)[0] !== 0) throw new Error(`npm run ${name} failed:\n${result.output}`);
    },
    stop: () => child.exitCode === null && process.kill(-Number(child.pid), 'SIGKILL') && exit,
  };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', chunk => (result.output += chunk));
  return result;
};

const build = async (folder, args) => {
  // No server of a Next app runs during its build, so this one answers what its static page reads.
  const api = await listen((_request, response) =>
    response.setHeader('content-type', 'application/json').end('{"text":"static:nobody:1"}'),
  );
  const building = script(folder, ['build', ...args], { REQWELL_ORIGIN: `http://127.0.0.1:${api.port}` });
  await building.finished().finally(api.close);
  return building.output;
};

/** Serves the app for the suite that calls it. `url`, `buildLog` and `log()` are there once that has started. */
export const serveApp = (name, mode) => {
  const app = {};
  let server;

  beforeAll(async () => {
    const folder = await install(name);
    const isDevelopment = mode === 'development';
    if (!isDevelopment) app.buildLog = await build(folder, mode === 'webpack' ? ['--webpack'] : []);
    const { port, close } = await listen();
    close();
    app.url = `http://localhost:${port}`;
    const host = name === 'next' ? ['--hostname', '127.0.0.1'] : ['--host', '127.0.0.1'];
    const command = [isDevelopment ? 'dev' : 'start', '--port', `${port}`, ...host];
    server = script(folder, command, { PORT: `${port}`, HOST: '127.0.0.1', ORIGIN: app.url });
    app.log = () => server.output;
    const isUp = () =>
      fetch(app.url).then(
        ({ ok }) => ok,
        () => false,
      );
    await vi.waitUntil(isUp, { interval: 200, timeout: 120_000 }).catch(() => Promise.reject(new Error(app.log())));
  });

  afterAll(() => server?.stop());
  return app;
};
