// Sends once through each library, under one limit of a single send.
import Redis from 'ioredis';
import { createClient as createRedis } from 'redis';
import { createClient } from 'reqwell';
import { createRateLimiter } from 'reqwell/server';

const url = process.argv[2];
const connections = [new Redis(url), createRedis({ url })];
await connections[1].connect();

const outcomes = [];
for (const redis of connections) {
  const limit = createRateLimiter({ points: 1, duration: 60_000, redis });
  outcomes.push(await limit(createClient().Get('data:text/plain,sent')).catch(error => error.name));
  await redis.quit();
}
console.log(outcomes.join(' '));
