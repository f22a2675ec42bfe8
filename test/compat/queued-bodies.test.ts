import { createRequire } from 'node:module';
import reqwellHook from 'reqwell/vue';
import { textStore } from '../support/queue.ts';
import { differential } from './support/differential.ts';

const { sameResult } = differential({
  isFresh: true,
  extend: (world, library) => ({
    /** Makes a silent write, and gives the body that the adapter gets. */
    async bodyFor(body, l2Cache) {
      let sent;
      const requestAdapter = ({ data }) => (
        (sent = data),
        { response: async () => Response.json({}), headers: async () => ({}), abort() {} }
      );
      const statesHook = library === 'alova' ? createRequire(import.meta.url)('alova/vue') : reqwellHook;
      const alova = world.create({ id: crypto.randomUUID(), statesHook, l2Cache, requestAdapter });
      world.onEnd(world.bootSilentFactory({ alova, delay: 0 }) ?? (() => {}));
      await world.pass(5);
      await world.outcome(
        world.useSQRequest(() => alova.Post('/a', body), { behavior: 'silent', immediate: false }).send(),
      );
      return sent;
    },
  }),
});

sameResult("a silent write heeds its body's own toJSON", async ({ bodyFor }) =>
  JSON.stringify(await bodyFor({ draft: true, toJSON: () => ({ sent: true }) })),
);

sameResult('a silent write never sends an empty object for a file', async ({ bodyFor }) => {
  const sent = await bodyFor({ file: new File(['a'], 'a') }, { ...textStore(), clear() {} });
  return { isLost: sent !== undefined && !(sent.file instanceof Blob) };
});
