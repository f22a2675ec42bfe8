import { describe } from 'vitest';
import { differential, inTurn } from './support/differential.ts';

const { same, intended } = differential();

describe('snapshots', () => {
  same('take a name that is a number', async world => {
    const method = world.create().Get('/a', { name: 1 });
    await inTurn(world, method);
    return [method.config.name, method.context.snapshots.match('1').length];
  });

  same('save a named method that was never sent', ({ create }) => {
    const { snapshots } = create({ snapshots: 5 });
    const alova = create();
    for (const method of [alova.Get('/a', { name: 'saved' }), alova.Get('/b')]) alova.snapshots.save(method);
    const { occupy, records } = alova.snapshots;
    return [alova.snapshots.match('saved'), occupy, [...records.saved], snapshots.capacity, snapshots.match('saved')];
  });

  same('keep to their own instance', async world => {
    const [one, other] = [world.create(), world.create()];
    await inTurn(world, one.Get('/one', { name: 'a' }), other.Get('/other', { name: 'a' }));
    return one.snapshots.match({ name: 'a', alova: other });
  });

  same('come name by name, in the order of their first answers', async world => {
    const alova = world.create({ cacheFor: null });
    const methods = [0, 1, 2].map(id => alova.Get(`/${id}`, { name: `list${id % 2}` }));
    await inTurn(world, ...methods, methods[0]);
    const { match } = alova.snapshots;
    const filter = (_method, index, all) => index === all.length - 1;
    return [/list/, 'list0', { name: /list/, filter }].flatMap(matcher =>
      [true, false].map(all => match.call(alova.snapshots, matcher, all)),
    );
  });

  same('hold a method that has failed only if it has also been answered', async world => {
    const alova = world.create({ cacheFor: null });
    const [late, early] = ['/late?failures=1', '/early'].map(url => alova.Get(url, { name: 'a' }));
    await inTurn(world, late, alova.Get('/down', { name: 'a' }));
    world.log(alova.snapshots.match('a'), alova.snapshots.occupy, alova.snapshots.records);
    await inTurn(world, early, late);
    world.serve = () => new TypeError('no network');
    await inTurn(world, early);
    return alova.snapshots.match('a');
  });

  intended(
    'What `snapshots` holds',
    async world => {
      const alova = world.create({ snapshots: 3, cacheFor: null });
      const get = id => alova.Get(`/${id}`, { name: 'a' });
      await inTurn(world, get(1), get(1), get(2), get(3), get(4));
      return alova.snapshots.match('a');
    },
    { alova: ['GET /1', 'GET /1', 'GET /2'], reqwell: ['GET /2', 'GET /3', 'GET /4'] },
  );

  intended(
    'What `snapshots` holds',
    async ({ setCache, invalidateCache, queryCache, ...world }) => {
      const alova = world.create();
      const [set, inFlight] = ['/set', '/slow'].map(url => alova.Get(url, { name: 'a' }));
      await setCache(set, 'old');
      await world.outcome(inFlight, 5);
      await invalidateCache(alova.snapshots.match('a'));
      await world.pass();
      return [Boolean(await queryCache(set)), Boolean(await queryCache(inFlight))];
    },
    { alova: [true, true], reqwell: [false, false] },
  );
});
