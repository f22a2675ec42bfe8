import { userChangeErrorOf } from '../../core/send/error.ts';
import { ownCopy, type Method } from '../../core/send/method.ts';
import type { Caller, Progress } from '../../core/send/reply.ts';
import { send } from '../../core/send/send.ts';
import { Aborter } from '../../core/values/aborter.ts';
import { atOnce, isolate } from '../../core/values/callbacks.ts';
import { isPlain } from '../../core/values/kinds.ts';
import { atLeast, COUNT, FLAG, FUNCTION, oneOf, readOptions, TEXT } from '../../core/values/options.ts';
import { currentUserOf, hasChanged, hasLeft } from '../../credentials/user.ts';
import { createController, emit, type Behaviour, type Controller, type Host } from '../controller/controller.ts';
import { toMethod } from '../controller/run.ts';
import { RUN_EVENTS, type Outcome } from '../controller/runner.ts';
import { State } from '../controller/state.ts';
import type { Bind } from '../controller/states-hook.ts';
import { UserWatch } from '../controller/user-watch.ts';
import type { Failure } from '../types.ts';
import { DONE, FAILED, FileSlots, UPLOADING, WAITING, type Slot } from './file-list.ts';
import { asksForDialog, convert, createConverters, selectFile, toRawFiles } from './files.ts';
import { Turns } from './turns.ts';
import type {
  AppendOptions,
  UploaderFields,
  UploaderOptions,
  UploaderStatics,
  UploadItem,
  UseUploader,
} from './types.ts';

interface UploaderArguments extends UploaderOptions {
  source: (files: unknown) => unknown;
  statics: UploaderStatics;
}

/** One request, with the files that it carries. */
interface Upload {
  slots: Slot[];
  /** The place of its first file among those of its call. */
  index: number;
  signal: Aborter;
  method?: Method;
  /** Whether its user has left, so that nothing of it is shown. */
  isDisowned?: boolean;
}

const sizeOf = ({ item }: Slot): number => item.progress.total;

/** A body has more bytes than its files, which go out one after another. */
const uploadedBytesOf = (slots: Slot[], { loaded, total }: Progress): number[] => {
  let left = total > 0 ? Math.round((slots.reduce((sum, slot) => sum + sizeOf(slot), 0) * loaded) / total) : 0;
  return slots.map(slot => {
    const uploaded = Math.min(left, sizeOf(slot));
    left -= uploaded;
    return uploaded;
  });
};

class Uploader {
  readonly state = new State<UploaderFields>();
  readonly #host: Host<UploaderArguments>;
  readonly #list = new FileSlots();
  readonly #turns = new Turns(() => this.#host.options.concurrency ?? Infinity);
  readonly #user = new UserWatch(({ isGone }) => isGone && this.#forget());
  /** Each with the promise of its end. */
  readonly #uploads = new Map<Upload, Promise<unknown>>();
  #isActive = false;

  constructor(host: Host<UploaderArguments>) {
    this.#host = host;
    this.state.set(this.#list.fields());
  }

  behaviour(): Behaviour<UploaderFields, UploaderArguments> & { files: FileSlots } {
    return {
      files: this.#list,
      events: RUN_EVENTS,
      sync: () => this.#user.notice(),
      preview: () => (this.#user.hasLeft ? new FileSlots().fields() : undefined),
      start: () => {
        this.#isActive = true;
        this.#user.start();
        if (this.#list.setLinking(true)) this.#publish();
      },
      stop: () => {
        this.#isActive = false;
        this.#user.stop();
        // Put off, because StrictMode stops and starts again at once. The uploads are writes, and run on.
        queueMicrotask(() => !this.#isActive && this.#list.setLinking(false) && this.#publish());
      },
      actions: {
        appendFiles: (...args) => this.#append(args),
        upload: (...targets) => this.#upload(targets),
        abort: (...targets) => this.#abort(targets),
        removeFiles: (...targets) => this.#remove(this.#choose('removeFiles', targets, () => true)),
        update: (patch: Partial<UploaderFields>) => this.#update(patch),
      },
    };
  }

  #publish(): void {
    this.state.set(this.#list.fields(this.state.current));
  }

  /** The slots that an action is for. Without targets they are all that fit, and a target that does not is an error. */
  #choose(action: string, targets: unknown[], fits: (slot: Slot) => unknown, misfit = ''): Slot[] {
    this.#user.notice();
    if (targets.length === 0) return this.#list.slots.filter(fits);
    const slots = this.#list.find(action, targets);
    const unfit = slots.find(slot => !fits(slot));
    if (unfit) throw new Error(`${action}: the file at ${this.#list.slots.indexOf(unfit)} ${misfit}.`);
    return slots;
  }

  async #append(args: unknown[]): Promise<number> {
    const [first, second] = args;
    const opensDialog = args.length === 0 || asksForDialog(first);
    const given = opensDialog ? first : second;
    const rules = { start: atLeast(0), multiple: FLAG, accept: TEXT };
    const {
      start,
      multiple = false,
      accept,
    } = readOptions<AppendOptions>('appendFiles', rules, isPlain(given) && given, {});
    const { statics } = this.#host.options;
    const raws = toRawFiles(opensDialog ? await statics.selectFile({ multiple, accept }) : first);
    const files = await Promise.all(raws.map(raw => convert(raw, statics.converters)));

    this.#user.notice();
    const { limit, localLink = false } = this.#host.options;
    if (limit && this.#list.slots.length + files.length > limit)
      throw new RangeError(`appendFiles: the list would go over its limit of ${limit} files.`);
    this.#list.add(files, localLink, start);
    this.#publish();
    return files.length;
  }

  async #upload(targets: unknown[]): Promise<unknown> {
    const isReady = ({ item, upload }: Slot): boolean => !upload && item.status !== DONE;
    const slots = this.#choose('upload', targets, isReady, 'is uploading or done');
    const isBatch = this.#host.options.mode === 'batch';
    const groups = isBatch ? [slots].filter(group => group.length > 0) : slots.map(slot => [slot]);
    const ends = groups.map((group, index) => {
      const upload = { slots: group, index, signal: new Aborter() };
      for (const slot of group) slot.upload = upload.signal;
      this.#showProgress(group, WAITING);
      const end = this.#send(upload, isBatch).then(outcome => this.#finish(upload, outcome));
      this.#uploads.set(upload, end);
      return end;
    });
    this.#publish();
    const outcomes = await Promise.all(ends);
    return isBatch ? outcomes[0] : outcomes;
  }

  async #send(upload: Upload, isBatch: boolean): Promise<Outcome> {
    const { slots, signal } = upload;
    const files = slots.map(({ item: { file } }) => ({ file, name: file?.name }));
    const onProgress: Caller['onProgress'] = (direction, progress) => {
      if (direction !== 'uploading') return;
      this.#showProgress(slots, UPLOADING, uploadedBytesOf(slots, progress));
      this.#publish();
    };
    try {
      const method = toMethod(this.#host.options.source(isBatch ? files : files[0]));
      if (!method) throw new TypeError('useUploader: the handler must give a method, such as client.Post(url, form).');
      const user = currentUserOf(method.client);
      upload.method = method;
      this.#user.note(method);
      const leftBehind = slots.filter(slot => slot.users.some(each => each.client === method.client && hasLeft(each)));
      if (leftBehind.length > 0) {
        this.#list.remove(leftBehind);
        throw userChangeErrorOf(method);
      }
      const { data } = await this.#turns.run(signal, () => {
        if (hasChanged(user)) throw userChangeErrorOf(method);
        if (!signal.aborted) onProgress('uploading', { loaded: 0, total: 0 });
        return send(method, { signal, onProgress, force: true });
      });
      return { status: 'success', data: ownCopy(data, method), fromCache: false };
    } catch (error) {
      return { status: 'error', error };
    }
  }

  #showProgress(slots: Slot[], status: UploadItem['status'], uploaded: number[] = []): void {
    for (const [index, slot] of slots.entries())
      this.#list.change(slot, {
        status,
        error: undefined,
        progress: { uploaded: uploaded[index] ?? 0, total: sizeOf(slot) },
      });
  }

  #finish(upload: Upload, outcome: Outcome): unknown {
    const { slots, method } = upload;
    const result = outcome.status === 'success' ? outcome.data : outcome.error;
    this.#user.notice();
    this.#uploads.delete(upload);
    if (upload.isDisowned) return result;

    if (outcome.status === 'success') this.#showProgress(slots, DONE, slots.map(sizeOf));
    for (const [index, slot] of slots.entries()) {
      slot.upload = undefined;
      if (outcome.status === 'error') this.#list.change(slot, { status: FAILED, error: result as Failure });
      else this.#replaceSrc(slot, result, upload.index + index);
    }
    this.#publish();
    for (const event of [outcome.status === 'error' ? 'onError' : 'onSuccess', 'onComplete'])
      emit(this.#host, event, () => ({ method, args: [], fromCache: false, ...outcome }));
    return result;
  }

  /** The file is on the server, whatever the app's function does. */
  #replaceSrc(slot: Slot, data: unknown, index: number): void {
    void isolate(() => {
      const src = atOnce('replaceSrc', this.#host.options.replaceSrc?.(data, index));
      if (src) this.#list.replaceSrc(slot, src);
    });
  }

  #abort(targets: unknown[]): Promise<void> {
    const slots = this.#choose('abort', targets, slot => slot.upload, 'is not uploading');
    const aborted = [...this.#uploads].filter(([upload]) => upload.slots.some(slot => slots.includes(slot)));
    for (const [{ signal }] of aborted) signal.abort();
    return Promise.all(aborted.map(([, end]) => end)).then(() => undefined);
  }

  #remove(slots: Slot[]): number {
    for (const slot of slots) slot.upload?.abort();
    this.#list.remove(slots);
    this.#publish();
    return slots.length;
  }

  /** A list that the app assigns may leave items out, or put them in another order. All else follows from it. */
  #update({ fileList }: Partial<UploaderFields>): void {
    if (!fileList) return;
    const kept = this.#list.find('fileList', fileList);
    const dropped = this.#list.slots.filter(slot => !kept.includes(slot));
    this.#list.slots = kept;
    this.#remove(dropped);
  }

  /** What has left runs on, as every write does. What waits its turn will not leave. */
  #forget(): void {
    for (const upload of this.#uploads.keys()) upload.isDisowned = true;
    this.#list.remove(this.#list.slots);
    this.#publish();
  }
}

const createUploaderController = (host: Host<UploaderArguments>): Controller<UploaderFields, UploaderArguments> => {
  const uploader = new Uploader(host);
  return createController(uploader.state, uploader.behaviour());
};

export const uploaderHook = <Framework>(bind: Bind): UseUploader<Framework> => {
  const rules = {
    mode: oneOf('each', 'batch'),
    limit: COUNT,
    concurrency: atLeast(1),
    localLink: FLAG,
    replaceSrc: FUNCTION,
  };
  const useUploader = (source: UploaderArguments['source'], options?: unknown): unknown => {
    if (typeof source !== 'function')
      throw new TypeError('useUploader needs a function, such as ({ file }) => client.Post(url, file).');
    return bind(createUploaderController, readOptions('useUploader', rules, options, { source, statics }));
  };
  const statics: UploaderStatics = Object.assign(useUploader, { selectFile, converters: createConverters() });
  return statics as UseUploader<Framework>;
};
