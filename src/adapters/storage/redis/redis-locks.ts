import { randomUUID } from 'node:crypto';
import { digest } from '../digest.ts';
import type { Locks, RedisPlace } from '../sharing.ts';
import { FORMAT_VERSION } from '../shelf.ts';

/* A lock is a key that holds its holder's token, and expires with the lease. Each script's key is their prefix. */
const SHARED = `
local token, lease = ARGV[1], ARGV[2]
local keys = {}
for index = 3, #ARGV do table.insert(keys, KEYS[1] .. ARGV[index]) end
`;

/** A lock may be the taker's own already, since a connection sends again what had no answer when it broke. */
const TAKE = `${SHARED}
for _, key in ipairs(keys) do
  if (redis.call('GET', key) or token) ~= token then return 0 end
end
for _, key in ipairs(keys) do redis.call('SET', key, token, 'PX', lease) end
return 1
`;

const onEachOwnKey = (command: string): string => `${SHARED}
local hasAll = 1
for _, key in ipairs(keys) do
  if redis.call('GET', key) == token then redis.call(${command}) else hasAll = 0 end
end
return hasAll
`;

const RENEW = onEachOwnKey(`'PEXPIRE', key, lease`);

const RELEASE = onEachOwnKey(`'DEL', key`);

export const createRedisLocks = ({ redis, prefix }: RedisPlace): Locks => ({
  async take(channels, lease) {
    const args = [randomUUID(), lease, ...channels.map(digest)];
    const run = async (script: string): Promise<boolean> =>
      Number(await redis.script(script, `${prefix}reqwell-lock:v${FORMAT_VERSION}:`, ...args)) === 1;
    return (await run(TAKE)) ? { renew: () => run(RENEW), release: () => run(RELEASE) } : undefined;
  },
});
