import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { atomize, createCaptchaProvider, createRateLimiter, fileStorage, redisStorage } from 'reqwell/server';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../support/processes.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { failureOf, setup } from '../support/setup.ts';

/** Each holds a count, a code, a countdown and a lock, as the release that introduced their format wrote them. */
const readFixture = async name =>
  Object.entries(JSON.parse(await readFile(new URL(`../fixtures/server/v1/${name}`, import.meta.url), 'utf8')));

const expectAllFound = async store => {
  const method = (await setup({ l2Cache: store })).client.Post('/a');
  const { sendCaptcha, verifyCaptcha } = createCaptchaProvider({ store });
  expect([
    (await createRateLimiter({ storage: store })(method, { key: 'ann' }).get()).consumedPoints,
    (await failureOf(sendCaptcha(() => method, { key: 'ann' }))).name,
    await verifyCaptcha('123456', 'ann'),
    (await failureOf(atomize(method, { timeout: 0 }))).reason,
  ]).toEqual([1, 'RateLimitError', true, 'timeout']);
};

it('finds the counts, codes and locks that version 1 of the format left in files', async () => {
  const directory = await temporaryFolder();
  for (const [path, text] of await readFixture('files.json')) {
    await mkdir(dirname(join(directory, path)), { recursive: true });
    await writeFile(join(directory, path), text);
  }
  await expectAllFound(fileStorage({ directory }));
});

describeWithRedis('the server', () => {
  it('finds the counts, codes and locks that version 1 of the format left in Redis', async () => {
    const { admin } = await startRedis();
    for (const [key, value] of await readFixture('redis.json'))
      await (typeof value === 'string' ? admin.set(key, value) : admin.hset(key, value));
    await expectAllFound(redisStorage(admin));
  });
});
