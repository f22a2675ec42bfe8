import fc from 'fast-check';
import { createClient, invalidateCache } from 'reqwell';
import { expect, it } from 'vitest';

const index = fc.nat(20);
const step = fc.oneof(
  fc.record({ kind: fc.constant('read'), resource: fc.nat(1), force: fc.boolean() }),
  fc.record({ kind: fc.constantFrom('write', 'change and invalidate'), resource: fc.nat(1) }),
  fc.record({ kind: fc.constantFrom('abort', 'fail'), index }),
  { weight: 4, arbitrary: fc.record({ kind: fc.constant('deliver'), index }) },
);

const turn = () => new Promise(resolve => setImmediate(resolve));

it('settles every promise and serves nothing stale, whatever the order of answers', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(step, fc.boolean()), { maxLength: 60, size: 'max' }),
      fc.constantFrom('memory', 'restore'),
      fc.nat(2),
      async (steps, mode, maxEntries) => {
        /** Each resource's version on the server, and the newest version that the client has been told of. */
        const versions = [0, 0];
        const confirmed = [0, 0];
        /** The answers of the server and of the store that are still on their way. */
        const underWay = [];
        const delayed = value =>
          new Promise((resolve, reject) =>
            underWay.push({ deliver: () => resolve(value), fail: () => reject(new Error('lost')) }),
          );
        const records = new Map();
        const client = createClient({
          maxEntries,
          storeTimeout: 60_000,
          cacheFor: { GET: { mode, expire: 60_000 } },
          l2Cache:
            mode === 'memory'
              ? null
              : {
                  get: key => records.get(key),
                  set: (key, value) => delayed().then(() => records.set(key, value)),
                  remove: key => records.delete(key),
                },
          requestAdapter({ type, url }) {
            const answer = delayed(type === 'GET' ? versions[url] : ++versions[url]);
            return { response: () => answer, headers() {}, abort() {} };
          },
        });
        const read = resource => client.Get(`${resource}`, { hitSource: `write${resource}` });
        const confirm = (resource, version) => (confirmed[resource] = Math.max(confirmed[resource], version));
        const methods = [];
        const stale = [];
        let pending = 0;
        const track = promise => {
          pending++;
          void promise
            .catch(error => ['abort', 'network'].includes(error.kind) || stale.push(error))
            .then(() => pending--);
        };

        for (const [{ kind, resource, force, index: at }, waits] of steps) {
          if (kind === 'read') {
            const least = confirmed[resource];
            methods.push(read(resource));
            track(
              methods
                .at(-1)
                .send(force)
                .then(version => version >= least || stale.push({ version, least })),
            );
          } else if (kind === 'write') {
            methods.push(client.Post(`${resource}`, {}, { name: `write${resource}` }));
            track(methods.at(-1).then(version => confirm(resource, version)));
          } else if (kind === 'change and invalidate') {
            const version = ++versions[resource];
            track(invalidateCache(read(resource)).then(() => confirm(resource, version)));
          } else if (kind === 'abort') methods[at % methods.length]?.abort();
          else underWay.splice(at % underWay.length, 1)[0]?.[kind]();
          if (waits) await turn();
        }

        const drain = async () => {
          for (await turn(); underWay.length; await turn()) underWay.pop().deliver();
        };
        await drain();
        expect({ pending, stale }).toEqual({ pending: 0, stale: [] });
        const last = Promise.all([read(0), read(1)]);
        await drain();
        expect(await last).toEqual(versions);
        // Invalidation reaches every client, so this one must not hold up the next run.
        const cleared = client.clear();
        await drain();
        await cleared;
      },
    ),
    { seed: 1, numRuns: 200 },
  ));
