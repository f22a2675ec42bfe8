import { describe } from 'vitest';
import { ref, watch } from 'vue';
import { alone, intended, sameResult, silent, withId } from './support/queue-world.ts';

/** Opens a page whose queue is busy for 100 ms, with a server that numbers what it is sent from 100 on. */
const openBusy = async (world, options) => {
  let id = 99;
  world.serve = ({ path }) => (path === '/rows' ? [{ id: 1 }] : { id: id++ });
  const alova = await world.open({}, options);
  await world.outcome(world.hook(() => alova.Post('/slow?ms=100'), silent).send(), 5);
  return alova;
};

const write = (world, handler, options = withId, bind = hook => hook) =>
  world.outcome(bind(world.hook(handler, options)).send(), 5);

describe('a silent method', () => {
  sameResult('is one object, which keeps what is put on it with no save', async world => {
    const alova = await openBusy(world);
    const seen = [];
    world.onEnd(world.onSilentSubmitSuccess(({ silentMethod }) => seen.push(silentMethod.reviewData)));
    let first;
    const note = ({ silentMethod }) => (first = Object.assign(silentMethod, { reviewData: 'note', own: 1 }));
    await write(
      world,
      () => alova.Post('/a', {}, { name: 'one' }),
      silent,
      hook => hook.onSuccess(note),
    );
    const found = await world.getSilentMethod('one');
    await world.pass(150);
    return [found === first, found.own, seen];
  });

  for (const saves of [false, true]) {
    sameResult(`is sent with the edits to its entity, saved: ${saves}`, async world => {
      const alova = await openBusy(world);
      await write(world, () => alova.Post('/a', { count: 1 }, { name: 'edited' }));
      const found = await world.getSilentMethod('edited');
      for (const count of [2, 1]) {
        found.entity.data.count = count;
        if (saves) await found.save();
      }
      found.entity.config.params.late = true;
      await world.pass(150);
      return world.requests;
    });
  }

  sameResult('is sent with what onBeforeSilentSubmit makes of its entity', async world => {
    const alova = await world.open();
    world.onEnd(world.onBeforeSilentSubmit(({ silentMethod }) => (silentMethod.entity.url = '/b')));
    await write(world, () => alova.Post('/a'));
    await world.pass();
    return world.requests;
  });

  sameResult('is found by its exact name, and by a pattern even with none', async world => {
    const alova = await world.open();
    for (const name of [1, '1', undefined])
      await write(world, () => alova.Post('/a?ms=50', {}, { name }), { ...silent, queue: 'names' });
    const found = await Promise.all([1, '1', /.*/].map(matcher => world.filterSilentMethods(matcher, 'names')));
    await world.pass(200);
    return found.map(list => list.map(({ entity }) => entity.config.name));
  });

  sameResult('takes the place of an earlier one, and succeeds though it is not pushed', async world => {
    const alova = await openBusy(world);
    const hook = world
      .hook(count => alova.Put('/a', { count }, { name: 'latest' }), withId)
      .onBeforePushQueue(async ({ silentMethod }) => {
        const earlier = await world.getSilentMethod('latest');
        await earlier?.replace(silentMethod);
        return !earlier;
      })
      .onSuccess(({ silentMethod, args }) => Object.assign(silentMethod, { reviewData: args }).save());
    const { data } = hook;
    await world.outcome(hook.send(1), 10);
    const { id } = await world.outcome(hook.send(2), 10);
    const listed = (await world.filterSilentMethods('latest')).map(({ reviewData }) => reviewData);
    await write(world, () => alova.Post('/b', { id }));
    await world.pass(200);
    return [listed, world.requests, data.value];
  });

  alone(
    'cannot bring its request back by a late save, once a third has taken the place',
    async world => {
      const alova = await openBusy(world);
      const made = [];
      const hook = world
        .hook(count => alova.Put('/a', [count], { name: 'third' }), silent)
        .onBeforePushQueue(async ({ silentMethod }) => {
          made.push(silentMethod);
          return !(await (await world.getSilentMethod('third'))?.replace(silentMethod));
        });
      for (const count of [1, 2, 3]) await world.outcome(hook.send(count), 10);
      const isSaved = await made[1].save();
      await world.pass(150);
      return [isSaved, world.requests.slice(1)];
    },
    [false, ['PUT /a [3]']],
  );

  sameResult('saves a note while it is in flight with credentials of its own', async world => {
    const alova = await world.open();
    const config = { name: 'flying', headers: { Authorization: 'a' }, params: { ms: 50 }, withCredentials: true };
    await write(world, () => alova.Post('/a', { day: new Date(0) }, config));
    const found = await world.getSilentMethod('flying');
    await Object.assign(found, { reviewData: 'note' }).save();
    await world.pass();
    return [found.reviewData, world.requests];
  });

  intended(
    'Removing a write that is in flight',
    async world => {
      let id = 100;
      world.serve = () => ({ id: id++ });
      const alova = await world.open();
      await write(world, () => alova.Put('/a?ms=50', 'first', { name: 'replaced' }));
      const first = await world.getSilentMethod('replaced');
      let isRefused = false;
      const takeItsPlace = ({ silentMethod }) => void first.replace(silentMethod).catch(() => (isRefused = true));
      const second = await write(
        world,
        () => alova.Put('/a', 'second'),
        withId,
        hook => hook.onBeforePushQueue(takeItsPlace),
      );
      await write(world, () => alova.Post('/b', [second.id]));
      await world.pass(200);
      return isRefused && world.requests.at(-1);
    },
    { alova: false, reqwell: 'POST /b [101]' },
  );

  sameResult('keeps the edits to its entity as its placeholders get their values', async world => {
    const alova = await openBusy(world);
    const { id } = await write(world, () => alova.Post('/a'));
    await write(world, () => alova.Put('/b', { id, text: 'first' }, { name: 'dependent' }));
    (await world.getSilentMethod('dependent')).entity.data.text = 'edited';
    await world.pass(200);
    return world.requests;
  });

  alone(
    'is retried as it was after a replace that was refused',
    async world => {
      const alova = await world.open();
      await write(world, () => alova.Post('/a?failures=1', 'first', { name: 'kept' }), { ...silent, maxRetryTimes: 1 });
      const found = await world.getSilentMethod('kept');
      const { failed } = await world.outcome(found.replace(alova.Put('/b', 'second')));
      return [Boolean(failed), world.requests];
    },
    [true, ['POST /a?failures=1 first', 'POST /a?failures=1 first']],
  );

  alone(
    "saves a note without undoing another tab's edit",
    async world => {
      const alova = await openBusy(world);
      const { texts } = world.l2Cache;
      const editElsewhere = (from, to) => texts.forEach((text, key) => texts.set(key, text.replace(from, to)));
      await write(world, () => alova.Post('/a', 'v1', { name: 'shared' }));
      editElsewhere('v1', 'v2');
      const found = await world.getSilentMethod('shared');
      editElsewhere('v2', 'v3');
      await Object.assign(found, { reviewData: 'note' }).save();
      await world.pass(150);
      return world.requests.at(-1);
    },
    'POST /a v3',
  );

  alone(
    "is sent with the client's headers as they are by then",
    async world => {
      const tokens = [];
      const beforeRequest = ({ config }) => tokens.push(config.headers.token);
      const alova = await openBusy(world, { headers: { token: 'old' }, beforeRequest });
      await write(world, () => alova.Post('/a'));
      alova.options.headers.token = 'new';
      await world.pass(150);
      return tokens;
    },
    ['old', 'new'],
  );

  sameResult('is stored and retried even if it has a hitSource', async world => {
    const alova = await world.open();
    const options = { ...silent, maxRetryTimes: 1, retryError: /./ };
    await write(world, () => alova.Post('/a?failures=1', {}, { hitSource: 'other' }), options);
    await world.pass();
    return world.requests;
  });

  sameResult('never shows as loading', async world => {
    const alova = await world.open();
    const hook = world.hook(() => alova.Post('/a'), silent);
    const changes = [];
    watch(hook.loading, loading => changes.push(loading));
    await world.outcome(hook.send());
    return changes;
  });
});

describe('a placeholder on screen', () => {
  const WAYS = {
    'added again after a refetch': async ({ updateStateEffect }, list, getRows, row) => {
      await updateStateEffect(getRows(), rows => [...rows, row]);
      await list.send();
      list.data.value.push(row);
    },
    'kept with an edit that follows it': async ({ updateStateEffect }, list, getRows, row) => {
      await updateStateEffect(getRows(), rows => [...rows, row]);
      list.update({ data: [...list.data.value, { id: 2 }] });
    },
    'added before setUpdateState': (_world, list, getRows, row, silentMethod) => {
      list.update({ data: [row] });
      silentMethod.setUpdateState(getRows());
    },
    'added after setUpdateState': (_world, list, getRows, row, silentMethod) => {
      silentMethod.setUpdateState(getRows(), ['data', 'chosen']);
      list.update({ data: [row] });
      list.chosen.value = { ...row };
    },
  };

  for (const [name, show] of Object.entries(WAYS)) {
    sameResult(`gets its real value, ${name}`, async world => {
      const alova = await openBusy(world);
      const getRows = () => alova.Get('/rows', { cacheFor: 0 });
      const chosen = ref({});
      const list = { ...world.useRequest(getRows, { managedStates: { chosen }, immediate: false }), chosen };
      await world.outcome(list.send(), 30);
      const onSuccess = ({ data, silentMethod }) => show(world, list, getRows, { id: data.id }, silentMethod);
      await write(
        world,
        () => alova.Post('/a'),
        withId,
        hook => hook.onSuccess(onSuccess),
      );
      await world.pass(200);
      return [list.data.value, chosen.value];
    });
  }
});

alone(
  'drops data that has had a placeholder for the next key, with keepPrevious off',
  async world => {
    const alova = await openBusy(world);
    const page = ref(1);
    const getRows = () => alova.Get('/rows', { params: { page: page.value } });
    const { data } = world.useWatcher(getRows, [page], { immediate: true, keepPrevious: false });
    await world.pass(30);
    const { id } = await write(world, () => alova.Post('/a'));
    await world.updateStateEffect(getRows(), () => [{ id }]);
    await world.pass(150);
    const filled = data.value;
    page.value++;
    await world.pass(5);
    return [filled, data.value];
  },
  [[{ id: 100 }], null],
);

describe('a silent write', () => {
  class Day {
    constructor(text) {
      this.text = text;
    }
  }

  const serializers = {
    day: { forward: day => (day instanceof Day ? day.text : undefined), backward: text => new Day(text) },
  };

  const kindsOnArrival = async (world, boot) => {
    let kinds;
    const beforeRequest = ({ data }) => (kinds = Object.values(data).map(value => value.constructor.name));
    const alova = await world.open(boot, { beforeRequest });
    await write(world, () => alova.Post('/a', { day: new Day('Monday'), pattern: /a/ }));
    await world.pass();
    return kinds;
  };

  sameResult('keeps in its body the instances that have a serializer', world => kindsOnArrival(world, { serializers }));

  intended('An instance with no serializer in a body', world => kindsOnArrival(world, {}), {
    alova: ['Day', 'RegExp'],
    reqwell: ['Object', 'RegExp'],
  });

  sameResult('has an object for its data with no silentDefaultResponse', async world => {
    const alova = await world.open();
    const data = await write(world, () => alova.Post('/a'), silent);
    await world.pass();
    return typeof data;
  });

  intended(
    'A silent write with an `onFallback`',
    async world => {
      const alova = await world.open({ delay: 1000 });
      await write(
        world,
        () => alova.Post('/a'),
        silent,
        hook => hook.onFallback(() => {}),
      );
      await world.open();
      await world.pass();
      return world.requests;
    },
    { alova: [], reqwell: ['POST /a'] },
  );

  intended(
    'A body that is edited after `send()`',
    async world => {
      const alova = await openBusy(world);
      const form = { text: 'typed' };
      await write(world, () => alova.Post('/a', form));
      form.text = '';
      await world.pass(150);
      return world.requests.at(-1);
    },
    { alova: 'POST /a {"text":""}', reqwell: 'POST /a {"text":"typed"}' },
  );

  intended(
    'An instance with no serializer in a body',
    async world => {
      const alova = await world.open();
      await write(world, () => alova.Post('/a', { ids: new Set([1]) }));
      await world.pass();
      return world.requests;
    },
    { alova: ['POST /a {"ids":{}}'], reqwell: [] },
  );

  intended(
    'A placeholder that gets no value',
    async world => {
      const alova = await world.open();
      world.serve = () => ({});
      const { id } = await write(world, () => alova.Post('/a'));
      await write(world, () => alova.Post('/b', { id }));
      await world.pass();
      return world.requests;
    },
    { alova: ['POST /a', 'POST /b {}'], reqwell: ['POST /a'] },
  );

  intended(
    'Placeholders',
    async world => {
      const alova = await openBusy(world);
      const { id } = await write(world, () => alova.Post('/a'));
      await write(world, () => alova.Put(`/b/${id}`, { [id]: 'name' }));
      await world.pass(200);
      return world.requests.at(-1);
    },
    { alova: 'PUT /b/7 {"7":"name"}', reqwell: 'PUT /b/100 {"100":"name"}' },
  );

  intended(
    '`maxRetryTimes: Infinity`',
    async world => {
      const alova = await world.open({ delay: 1000 });
      await write(world, () => alova.Post('/a?failures=1'), { ...silent, maxRetryTimes: Infinity, retryError: /./ });
      await world.open();
      await world.pass(200);
      return world.requests.length;
    },
    { alova: 1, reqwell: 2 },
  );
});
