import { createClient, type Failure, type UploadItem } from 'reqwell';
import { useUploader } from 'reqwell/react';
import { expectTypeOf } from 'vitest';

type Saved = { url: string };

const client = createClient();
declare const input: HTMLInputElement;
declare const canvas: HTMLCanvasElement;
declare const photo: File;

const each = useUploader(({ file, name }) => client.Put<Saved>(`/files/${name}`, file), {
  concurrency: 2,
  replaceSrc: saved => saved.url,
});
expectTypeOf(each.fileList).toEqualTypeOf<UploadItem[]>();
expectTypeOf(each.file).toEqualTypeOf<UploadItem | undefined>();
expectTypeOf(each.uploading).toEqualTypeOf<boolean>();
expectTypeOf(each.progress).toEqualTypeOf<{ uploaded: number; total: number }>();
expectTypeOf(each.upload(0, ...each.fileList)).toEqualTypeOf<Promise<(Saved | Failure)[]>>();
expectTypeOf(each.removeFiles()).toEqualTypeOf<number>();
each.onSuccess(({ data }) => expectTypeOf(data).toEqualTypeOf<Saved>());

const batch = useUploader(files => client.Post<Saved[]>('/files', { files: files.map(({ file }) => file) }), {
  mode: 'batch',
  replaceSrc: (saved, index) => saved[index]?.url,
});
expectTypeOf(batch.upload()).toEqualTypeOf<Promise<Saved[] | Failure | undefined>>();

expectTypeOf(each.appendFiles()).toEqualTypeOf<Promise<number>>();
void each.appendFiles({ multiple: true, accept: 'image/*' });
void each.appendFiles(input.files);
void each.appendFiles(photo, { start: 0 });
void each.appendFiles([photo, { file: canvas, name: 'drawing.png' }, { src: '/old.png' }]);
// @ts-expect-error A canvas goes in `file`.
void each.appendFiles(canvas);
// @ts-expect-error So does a data URL.
void each.appendFiles('data:text/plain;base64,');
// @ts-expect-error It takes items and indexes.
void each.upload(photo);

// @ts-expect-error A handler gets a list only in batch mode.
useUploader((files: { file: File }[]) => client.Post('/files', { files }));
// @ts-expect-error In batch mode it gets a list.
useUploader(({ file }: { file: File }) => client.Post('/files', file), { mode: 'batch' });
// @ts-expect-error It takes a handler.
useUploader(client.Post('/files'));
