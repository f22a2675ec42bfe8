import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import Redis from 'ioredis';
import { createClient } from 'redis';
import { describe, expect, it, onTestFinished } from 'vitest';
import { temporaryFolder } from './processes.ts';

const NO_REDIS = 'redis-server is not on the PATH.';

const hasRedis = !spawnSync('redis-server', ['--version']).error;

/** A suite that calls `startRedis`. Without redis-server it is skipped, or fails where `CI` is set. */
export const describeWithRedis = (name, body) =>
  describe(name, () => {
    if (hasRedis) return body();
    if (process.env.CI) return it('has Redis', () => expect.fail(NO_REDIS));
    console.warn(`Skipped "${name}". ${NO_REDIS}`);
    return it.skip('needs Redis');
  });

export const REDIS_LIBRARIES = ['ioredis', 'redis'];

const freePort = async () => {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
};

const open = async (library, url, options) => {
  if (library === 'ioredis') {
    const connection = new Redis(url, { retryStrategy: () => 20, ...options }).on('error', () => {});
    onTestFinished(() => connection.disconnect());
    await once(connection, 'ready');
    return connection;
  }
  const connection = createClient({ url, socket: { reconnectStrategy: () => 20 }, ...options }).on('error', () => {});
  // Version 4, which test/peers runs, has no `destroy`, and its `connect` gives nothing.
  onTestFinished(() => connection.isOpen && (connection.destroy ? connection.destroy() : connection.disconnect()));
  await connection.connect();
  return connection;
};

/** A Redis for one test. After `kill` and `start` it holds what it held at its last `SAVE`. */
export const startRedis = async () => {
  const port = await freePort();
  const settings = ['--port', `${port}`, '--bind', '127.0.0.1', '--save', '', '--dir', await temporaryFolder()];
  let child;

  const redis = {
    url: `redis://127.0.0.1:${port}`,
    connect: (library = 'ioredis', options = {}) => open(library, redis.url, options),
    start: () =>
      new Promise((resolve, reject) => {
        let log = '';
        child = spawn('redis-server', settings).on('exit', () => reject(new Error(log)));
        child.stdout.on('data', text => /Ready to accept/.test((log += text)) && resolve());
      }),
    signal: name => child.kill(name),
    kill: async () => void (child.kill('SIGKILL') && (await once(child, 'exit'))),
  };
  onTestFinished(redis.kill);
  await redis.start();
  return Object.assign(redis, { admin: await redis.connect() });
};
