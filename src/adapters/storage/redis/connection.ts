import { createHash } from 'node:crypto';

interface Connection {
  duplicate(): unknown;
}

interface IoRedis extends Connection {
  status: string;
  call(command: string, ...args: string[]): Promise<unknown>;
}

interface NodeRedis extends Connection {
  isReady: boolean;
  sendCommand(args: string[]): Promise<unknown>;
}

/** A connection to one Redis server, from `ioredis` or from `redis`. */
export type RedisConnection = IoRedis | NodeRedis;

export const isIoRedis = (redis: RedisConnection): redis is IoRedis => 'call' in redis;

/** What only a cluster has: in `ioredis`, in `redis`, and in early releases of `redis` 4. */
const CLUSTER_MEMBERS = ['nodes', 'masters', 'getMasters'];

/** How long commands may wait for a connection that has never been up, in ms. */
const START_TIME = 2000;

export interface Redis {
  command(name: string, ...args: string[]): Promise<unknown>;
  /** Runs a command whose first argument is a key, which gets the connection's `keyPrefix`. */
  onKey(name: string, key: string, ...args: string[]): Promise<unknown>;
  /** What `onKey` puts in front, where the library does not do so itself. */
  keyPrefix: string;
  /** Runs a Lua script with one key, which gets that prefix too. */
  script(source: string, key: string, ...args: (string | number)[]): Promise<unknown>;
}

/** Gives both libraries one face. `user` is the function to name in errors. */
export const useConnection = (redis: RedisConnection, user: string): Redis => {
  if (CLUSTER_MEMBERS.some(name => name in Object(redis)))
    throw new TypeError(`${user}: Redis Cluster is not supported. Pass a connection to one server.`);
  if (typeof redis?.duplicate !== 'function' || !('sendCommand' in redis))
    throw new TypeError(`${user}: pass a connection from \`ioredis\` or \`redis\`, not its options or a promise.`);

  // `ioredis` adds its prefix to any command, but `redis` not to one that is given to `sendCommand`.
  const { keyPrefix: given = '' } =
    (!isIoRedis(redis) && (redis as { options?: { keyPrefix?: string } }).options) || {};
  const keyPrefix = `${given}`;
  const hashes = new Map<string, string>();
  let patientUntil: number | undefined;

  const command: Redis['command'] = async (name, ...args) => {
    const isReady = isIoRedis(redis) ? redis.status === 'ready' : redis.isReady;
    patientUntil = isReady ? 0 : (patientUntil ?? Date.now() + START_TIME);
    // Both libraries would queue the command until Redis is back, and every request would wait out its timeout.
    if (!isReady && Date.now() > patientUntil) throw new Error(`${user}: Redis is not connected.`);
    const reply = await (isIoRedis(redis) ? redis.call(name, ...args) : redis.sendCommand([name, ...args]));
    patientUntil = 0;
    return reply;
  };

  return {
    command,
    keyPrefix,
    onKey: (name, key, ...args) => command(name, keyPrefix + key, ...args),
    script(source, key, ...args) {
      const sha = hashes.get(source) ?? createHash('sha1').update(source).digest('hex');
      hashes.set(source, sha);
      const rest = ['1', keyPrefix + key, ...args.map(String)];
      return command('evalsha', sha, ...rest).catch(error => {
        if (!`${error}`.includes('NOSCRIPT')) throw error;
        return command('eval', source, ...rest);
      });
    },
  };
};
