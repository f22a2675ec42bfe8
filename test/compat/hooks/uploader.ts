import { vi } from 'vitest';
import { muteConsole } from '../../support/setup.ts';

const FIELDS = ['uploading', 'progress', 'successCount', 'failCount', 'error'];

const named = (...names) => names.map(name => ({ file: new File(['abcd'], name) }));

const fails = async action => {
  try {
    await action();
    return false;
  } catch {
    return true;
  }
};

/** A file's name is the address that it goes to. */
const setUp = (world, config) => {
  muteConsole('error');
  const alova = world.create();
  const handler = files => alova.Post(`/${[files].flat().map(({ name }) => name)}`);
  const use = () => {
    const hook = world.useUploader(handler, config);
    void hook.fileList;
    return hook;
  };
  const view = world.mount(use, { fields: FIELDS, hasFrames: false });
  const list = () => world.read(view.hook.fileList);
  const items = () => list().map(({ file, src, status, progress }) => [file?.name, src, status, { ...progress }]);
  const act = (name, ...args) => world.outcome(view.hook[name](...args));
  return { view, list, items, act, statuses: () => list().map(({ status }) => status) };
};

export const uploader = ({ same, sameResult, intended }, framework) => {
  same('sends each file by itself, and gives a failure as its result', async world => {
    const { view, items, act, statuses } = setUp(world, { replaceSrc: ({ path }, index) => `${path}#${index}` });
    const steps = [await act('appendFiles', named('a', 'down?ms=30', 'b?ms=40')), items(), view.shown()];
    const uploaded = view.hook.upload();
    await world.pass(10);
    steps.push(statuses(), view.shown().uploading);
    return [steps, await world.outcome(uploaded), items(), view.shown()];
  });

  same('sends a batch', async world => {
    const { view, items, act } = setUp(world, { mode: 'batch', replaceSrc: (_data, index) => `#${index}` });
    await act('appendFiles', named('a', 'b'));
    return [await act('upload'), items(), view.shown()];
  });

  same('sends the items that are named, and refuses those that are done or missing', async world => {
    const { view, list, act, statuses } = setUp(world);
    await act('appendFiles', named('a', 'b', 'c'));
    await act('upload', 0);
    await act('upload', list()[2]);
    const { upload, abort, removeFiles } = view.hook;
    const refused = [() => upload(0), () => upload(9), () => abort(1), () => removeFiles(9)];
    return [statuses(), await Promise.all(refused.map(fails))];
  });

  same('makes files of blobs, bytes and data URLs', async world => {
    const { list, act } = setUp(world);
    await act('appendFiles', [
      { file: new Blob(['a'], { type: 'image/gif' }) },
      { file: new ArrayBuffer(2), name: 'bytes', mimeType: 'application/zip' },
      { file: 'data:image/png;base64,YWJj', name: 'picture', src: '/picture' },
      { file: new File(['abcd'], 'kept'), name: 'ignored' },
    ]);
    return list().map(({ file, src }) => [file.name, file.type, file.size, src]);
  });

  same('inserts, removes and keeps to its limit', async world => {
    const { view, list, items, act } = setUp(world, { limit: 3 });
    await act('appendFiles', named('a', 'b'));
    await act('appendFiles', named('c')[0], { start: 1 });
    const steps = [await fails(() => view.hook.appendFiles(named('d'))), items()];
    for (const targets of [[0], [list()[1]], []]) {
      view.hook.removeFiles(...targets);
      await world.pass(5);
      steps.push(items());
    }
    return steps;
  });

  same('asks the selectFile and the converters of the app', async world => {
    const { useUploader } = world;
    const { selectFile, converters } = useUploader;
    world.onEnd(() => (converters.shift(), (useUploader.selectFile = selectFile)));
    converters.unshift({ name: 'id', is: ({ file }) => file === 7, convert: () => new File([''], 'seven') });
    useUploader.selectFile = ({ multiple, accept }) => (world.log(multiple, accept), [{ file: 7 }]);
    const { items, act } = setUp(world);
    return [await act('appendFiles', { multiple: true, accept: '.txt' }), items()];
  });

  sameResult('aborts one upload', async world => {
    const { view, act, statuses } = setUp(world);
    await act('appendFiles', named('a', 'b'));
    const uploaded = view.hook.upload();
    await world.pass(5);
    await act('abort', 0);
    const results = await world.outcome(uploaded);
    return [results.map(result => result instanceof Error), statuses(), world.happened()];
  });

  const ownItem = name => ({ ...named(name)[0], status: 0, progress: { uploaded: 0, total: 4 } });

  same('takes a list that the app has made', async world => {
    const { view, list, items, act } = setUp(world);
    await act('appendFiles', named('a'));
    const saved = { src: '/saved', status: 2, progress: { uploaded: 0, total: 0 } };
    view.hook.update({ fileList: [saved, { ...list()[0], src: '/preview' }, ownItem('b?ms=30')] });
    await world.pass(5);
    return [await act('upload'), items()];
  });

  if (framework === 'Vue') {
    same('takes edits of the list in place', async world => {
      const { list, items, act } = setUp(world);
      await act('appendFiles', named('a', 'b'));
      list().splice(0, 1, ownItem('c'));
      return [await act('upload', list()[0]), items()];
    });
  }

  intended(
    'An upload that succeeds at the second try',
    async world => {
      const { view, act } = setUp(world);
      await act('appendFiles', named('a?failures=1'));
      await act('upload');
      await act('upload');
      return view.shown().failCount;
    },
    { alova: 1, reqwell: 0 },
  );

  intended(
    'Removing a file',
    async world => {
      const { view, act } = setUp(world);
      await act('appendFiles', named('a', 'b'));
      const uploaded = view.hook.upload(0);
      await world.pass(5);
      const count = view.hook.removeFiles(1);
      return [count, (await world.outcome(uploaded))[0] instanceof Error];
    },
    { alova: [null, true], reqwell: [1, false] },
  );

  intended(
    'Uploads that overlap',
    async world => {
      const { view, act } = setUp(world);
      await act('appendFiles', named('a', 'b?ms=80'));
      for (const index of [0, 1]) void view.hook.upload(index);
      await world.pass(50);
      const { uploading } = view.shown();
      await world.pass();
      return uploading;
    },
    { alova: false, reqwell: true },
  );

  sameResult('opens the dialog for files that are undefined, and takes a start from the end', async world => {
    const dialog = vi.spyOn(world.useUploader, 'selectFile').mockResolvedValue(named('chosen'));
    world.onEnd(() => dialog.mockRestore());
    const { items, act } = setUp(world);
    await act('appendFiles', named('a', 'b'));
    await act('appendFiles', undefined);
    await act('appendFiles', named('c'), { start: -1 });
    return items().map(([name]) => name);
  });

  intended(
    'An upload handler that throws',
    async world => {
      world.create();
      const handler = () => {
        throw new Error('mine');
      };
      const view = world.mount(() => world.useUploader(handler), { fields: FIELDS, hasFrames: false });
      await world.outcome(view.hook.appendFiles(named('a')));
      const outcome = await world.outcome(fails(() => view.hook.upload()));
      return [outcome, view.shown().uploading];
    },
    { alova: [true, true], reqwell: [false, false] },
  );

  intended(
    'No files',
    async world => {
      const { act } = setUp(world, { mode: 'batch' });
      await act('upload');
      return [world.requests.length, await act('appendFiles', [])];
    },
    { alova: [1, 'pending'], reqwell: [0, 0] },
  );

  intended(
    '`localLink`',
    async world => {
      vi.spyOn(URL, 'createObjectURL').mockReturnValue('blob:a');
      const revoke = vi.spyOn(URL, 'revokeObjectURL').mockImplementation(() => {});
      const { view, list, act } = setUp(world, { localLink: true });
      await act('appendFiles', named('a'));
      const [{ src }] = list();
      view.hook.removeFiles();
      return [src, revoke.mock.calls.length];
    },
    { alova: ['blob:a', 0], reqwell: ['blob:a', 1] },
  );

  intended('An item with only a `src`', world => setUp(world).act('appendFiles', { src: '/saved' }), {
    alova: 'pending',
    reqwell: 1,
  });
};
