import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { Reply, until } from '../support/server.ts';
import { failureOf, quiet } from '../support/setup.ts';
import { setupUsers } from '../support/users.ts';

const fields = ['fileList', 'uploading', 'progress', 'successCount', 'failCount', 'error'];

const fileOf = name => new File([name], name);

describe.each(frameworks)('useUploader in $name', ({ mount }) => {
  /** The server answers with the names that it got, and refuses `bad` once. */
  const setupUploader = async (options?, names = ['a', 'bb', 'ccc']) => {
    const users = await setupUsers(mount, ({ path, count }) =>
      path === '/bad' && count === 1 ? new Reply(500) : path,
    );
    const heard = [];
    const handler = given =>
      users.client.Post(
        `/${[given]
          .flat()
          .map(({ name }) => name)
          .join()}`,
        [given].flat()[0].file,
      );
    const use = ({ useUploader }) =>
      useUploader(handler, options)
        .onSuccess(({ data }) => heard.push(data))
        .onError(({ error }) => heard.push(error.kind))
        .onComplete(({ status }) => heard.push(status));
    const view = users.mountSignedIn(use, { fields });
    await view.result.appendFiles(names.map(fileOf));
    const hasStatuses = statuses =>
      until(() => expect(view.screen().fileList.map(item => item.status)).toEqual(statuses));
    await hasStatuses(names.map(() => 0));
    return { ...users, view, heard, hasStatuses, names: () => view.read('fileList').map(item => item.file?.name) };
  };

  it('sends each file, gives a failure in its place, and forgets that after a retry', async () => {
    const { view, heard, hasStatuses } = await setupUploader({ replaceSrc: (data, index) => `${data}#${index}` }, [
      'a',
      'bad',
    ]);
    expect(await view.result.upload()).toMatchObject(['/a', { status: 500 }]);
    await view.shows({
      successCount: 1,
      failCount: 1,
      error: 'http',
      uploading: false,
      progress: { uploaded: 1, total: 4 },
    });
    expect(await view.result.upload()).toEqual(['/bad']);
    await hasStatuses([2, 2]);
    expect(view.screen()).toMatchObject({
      failCount: 0,
      fileList: [{ src: '/a#0' }, { src: '/bad#0' }],
      progress: { uploaded: 4 },
    });
    expect([view.screen().error, heard.map(String).toSorted()]).toEqual([
      undefined,
      ['/a', '/bad', 'error', 'http', 'success', 'success'],
    ]);
    expect((await failureOf(view.result.upload(0))).message).toContain('is uploading or done');
    expect((await failureOf(view.result.upload(7))).message).toContain('pass an item of fileList');
  });

  it('sends a batch in one request, which one abort takes whole', async () => {
    const { view, server, hasStatuses } = await setupUploader({ mode: 'batch' });
    server.hold();
    const first = view.result.upload(0, 2);
    await server.request(1);
    await view.result.abort(2);
    await hasStatuses([3, 0, 3]);
    server.resume();
    expect([(await first).kind, await view.result.upload()]).toEqual(['abort', '/a,bb,ccc']);
    expect(() => view.result.abort(0)).toThrow('is not uploading');
  });

  it('keeps to `concurrency` across calls, and is uploading until the last has ended', async () => {
    const { view, server, hasStatuses } = await setupUploader({ concurrency: 1 });
    server.hold();
    const calls = [view.result.upload(0), view.result.upload()];
    await server.request(1);
    await hasStatuses([1, 0, 0]);
    await view.result.abort(1);
    server.requests[0].release();
    await hasStatuses([2, 3, 1]);
    expect(view.screen().uploading).toBe(true);
    server.resume();
    expect(await Promise.all(calls)).toMatchObject([['/a'], [{ kind: 'abort' }, '/ccc']]);
    expect(server.urls()).toEqual(['/a', '/ccc']);
  });

  it('removes by an item of an earlier render, and aborts only that upload', async () => {
    const { view, server, names, hasStatuses } = await setupUploader();
    const [, second, third] = view.read('fileList');
    server.hold();
    const call = view.result.upload(0, 1);
    await server.request(2);
    expect([view.result.removeFiles(third), view.result.removeFiles(second)]).toEqual([1, 1]);
    server.resume();
    expect(await call).toMatchObject(['/a', { kind: 'abort' }]);
    await hasStatuses([2]);
    expect(names()).toEqual(['a']);
  });

  it('makes files of blobs, bytes and data URLs, and adds all or nothing', async () => {
    const { view, names, hasStatuses } = await setupUploader({ limit: 5 }, ['a']);
    const raws = [
      { file: new Blob(['b'], { type: 'x/b' }) },
      { file: new ArrayBuffer(2), name: 'c' },
      { file: 'data:x/d;base64,aGk=', name: 'd' },
    ];
    expect((await failureOf(view.result.appendFiles([...raws, { file: 7 }]))).message).toContain('a file must be');
    expect(await view.result.appendFiles([...raws, { src: '/old.png' }], { start: 0 })).toBe(4);
    expect((await failureOf(view.result.appendFiles(fileOf('e')))).message).toContain('limit of 5');
    await hasStatuses([0, 0, 0, 2, 0]);
    expect(names()).toEqual(['file', 'c', 'd', undefined, 'a']);
    expect(
      view
        .read('fileList')
        .slice(0, 3)
        .map(({ file }) => [file.type, file.size]),
    ).toEqual([
      ['x/b', 1],
      ['text/plain', 2],
      ['x/d', 2],
    ]);
  });

  it('opens the file dialog without files, and adds none if that is cancelled', async () => {
    const { view } = await setupUploader({}, []);
    const appending = view.result.appendFiles({ multiple: true, accept: 'image/*' });
    const input = document.querySelector('input[type=file]');
    expect([input.multiple, input.accept]).toEqual([true, 'image/*']);
    input.dispatchEvent(new Event('cancel'));
    expect([await appending, input.isConnected]).toEqual([0, false]);
  });

  it('revokes each object URL once it is removed, replaced or unmounted', async () => {
    const revoke = vi.spyOn(URL, 'revokeObjectURL');
    onTestFinished(() => revoke.mockRestore());
    const { view } = await setupUploader({ localLink: true, replaceSrc: data => data });
    const links = view.screen().fileList.map(item => item.src);
    expect(links).toEqual(Array(3).fill(expect.stringMatching(/^blob:/)));
    await view.result.upload(0);
    view.result.removeFiles(1);
    view.unmount();
    await until(() => expect(revoke.mock.calls.flat()).toEqual(links));
  });

  it('uploads no file for the next user that the last one has appended', async () => {
    const { view, sent, hasStatuses } = await setupUploader({}, ['a']);
    view.signIn('bob');
    expect(await view.result.upload()).toMatchObject([{ kind: 'abort' }]);
    await hasStatuses([]);
    expect(sent()).toEqual([]);
  });

  it('sends no waiting file as the next user, and shows them nothing', async () => {
    const { view, server, sent, heard, hasStatuses } = await setupUploader({ concurrency: 1 });
    server.hold();
    const call = view.result.upload();
    await server.request(1);
    view.signIn('bob');
    await hasStatuses([]);
    server.resume();
    expect(await call).toMatchObject(['/a', { kind: 'abort' }, { kind: 'abort' }]);
    await quiet();
    expect([sent(), heard]).toEqual([['ann /a'], []]);
  });
});
