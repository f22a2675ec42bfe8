import * as alovaServer from 'alova/server';
import * as reqwellServer from 'reqwell/server';
import { differential } from './support/differential.ts';

const createStore = (values = new Map()) => ({
  get: async key => values.get(key),
  set: async (key, value) => void values.set(key, value),
  remove: async key => void values.delete(key),
  clear: () => values.clear(),
});

const { sameResult } = differential({
  extend: (_world, name) => ({ ...(name === 'alova' ? alovaServer : reqwellServer) }),
});

for (const [name, [options, keyed]] of Object.entries({
  'a duration of 0': [{ duration: 0 }, { key: 'ann' }],
  'a key that is undefined': [{}, { key: undefined }],
})) {
  sameResult(`sends under a limit with ${name}`, ({ create, createRateLimiter, outcome }) =>
    outcome(createRateLimiter({ storage: createStore(), ...options })(create().Post('/a'), keyed)),
  );
}

sameResult('retries a refusal by its own backoff', async ({ create, createRateLimiter, retry, outcome }) => {
  const limit = createRateLimiter({ storage: createStore(), points: 1, duration: 60_000 });
  const limited = limit(create().Post('/a'), { key: 'ann' });
  await limited.consume();
  return outcome(retry(limited, { retry: 1, backoff: { delay: 10 } }).catch(() => 'refused'));
});
