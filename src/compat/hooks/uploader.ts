import { isObject, isPlain } from '../../core/values/kinds.ts';
import type { Controller, ControllerFactory } from '../../hooks/controller/controller.ts';
import type { Bind } from '../../hooks/controller/states-hook.ts';
import type { FileSlots } from '../../hooks/upload/file-list.ts';
import type { UploaderFields, UploadItem } from '../../hooks/upload/types.ts';
import { uploaderHook } from '../../hooks/upload/uploader.ts';
import { bindNatively, isForAlova } from './bind.ts';

type UploadController = Controller<UploaderFields> & { files: FileSlots };

/** The list's own items have an id that a copy lacks. */
const isMadeByApp = (item: unknown): item is UploadItem =>
  isObject(item) && Object.getOwnPropertyDescriptor(item, 'id')?.enumerable !== false;

/** In alova, `fileList` is a plain state, into which an app may put items that it has made or copied. */
const takingAppsItems = (controller: UploadController): UploadController => {
  const { files, actions } = controller;
  const own = { ...actions };

  const slotLike = ({ file, src }: UploadItem) =>
    files.slots.find(({ item }) => (file ? item.file === file : !item.file && item.src === src));

  const take = (item: UploadItem): UploadItem | undefined => {
    if (!isMadeByApp(item)) return item;
    if (!slotLike(item)) files.add([item], false);
    const slot = slotLike(item);
    if (slot) files.change(slot, item);
    return slot?.item;
  };

  actions.update = ({ fileList }: Partial<UploaderFields>) => own.update({ fileList: fileList?.map(take) });

  /** Nothing announces an edit in place, as Vue allows. */
  const takeEdits = (): void => {
    controller.sync?.();
    const { fileList } = controller.getSnapshot();
    const isEdited =
      fileList.length !== files.slots.length || files.slots.some(({ item }, at) => item !== fileList[at]);
    if (isEdited) actions.update({ fileList });
  };

  const toOwn = (target: unknown): unknown => (isMadeByApp(target) && slotLike(target)?.item) || target;

  /** As with `splice`, a negative start counts from the end. */
  const fromStart = (options: unknown): unknown =>
    isPlain(options) && typeof options.start === 'number' && options.start < 0
      ? { ...options, start: Math.max(0, files.slots.length + options.start) }
      : options;

  actions.appendFiles = (...args) => {
    takeEdits();
    // In alova, `undefined` in the place of the files opens the dialog.
    return own.appendFiles?.(...args.filter(arg => arg !== undefined).map(fromStart));
  };
  for (const name of ['upload', 'abort', 'removeFiles']) {
    actions[name] = (...targets) => {
      takeEdits();
      return own[name]?.(...targets.map(toOwn));
    };
  }
  return controller;
};

const bind: Bind = (createController, options) => {
  const create: ControllerFactory<typeof options> = host => takingAppsItems(createController(host) as UploadController);
  return bindNatively(isForAlova(undefined) ? create : createController, options);
};

export const alovaUploaderHook = (): unknown => uploaderHook(bind);
