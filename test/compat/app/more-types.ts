// Streams, uploads and codes, and the names that apps give to what they pass around.
/* oxlint-disable typescript/no-floating-promises, typescript/no-explicit-any -- as apps write it */
import type { AlovaGenerics, AlovaStorageAdapterLocker, CacheExpireGetter, MethodFilterHandler } from 'alova';
import {
  createClientTokenAuthentication,
  useCaptcha,
  useFetcher,
  useRetriableRequest,
  useSQRequest,
  useSSE,
  useUploader,
  type AlovaFetcherMiddleware,
  type AlovaRawFile,
  type AlovaSSEMessageEvent,
  type BeforePushQueueHandler,
  type FileConverter,
  type GlobalSQEvent,
  type ResponseInterceptHandler,
  type RetriableFailEvent,
  type ScopedSQSuccessEvent,
  type SilentMethod,
  type SSEHookConfig,
  type TokenAuthenticationOptions,
} from 'alova/client';
import type { FetchRequestAdapter } from 'alova/fetch';
import { alova, type Todo } from './api';

const config: SSEHookConfig = { responseType: 'json', reconnectionTime: 500, credentials: 'include' };
const news = useSSE((room: string) => alova.Get<Todo>(`/rooms/${room}`), config);
const onTodo = ({ data }: AlovaSSEMessageEvent<Todo, any>) => data.title;
news
  .onOpen(({ eventSource, args }) => eventSource.url + args[0].trim())
  .onMessage(({ data }) => data.anything)
  .onMessage<Todo>(onTodo)
  .onError(({ error }) => error.message)
  .on('todo', ({ data }) => data.title.trim())
  .send('lobby')
  .then(() => [news.readyState.value === 1, news.data.value?.title, news.eventSource.value?.close(), news.close()]);
// @ts-expect-error A room is a string.
news.send(1);

const uploader = useUploader(({ file, name }) => alova.Put<Todo>(`/files/${name}`, file), {
  limit: 3,
  replaceSrc: ({ title }) => title,
});
const raw: AlovaRawFile = { file: new Blob(), name: 'notes' };
uploader.appendFiles([raw], { start: 0 }).then(count => count.toFixed());
uploader.appendFiles({ multiple: true, accept: '.txt' });
uploader.upload(0, uploader.fileList.value[1]).then(results => results.map(each => each instanceof Error || each.id));
uploader.onSuccess(({ data }) => data.id).fileList.value.map(({ file, progress }) => file.size - progress.uploaded);
uploader.fileList.value.push({ file: new File([], 'a'), status: 2, progress: { uploaded: 0, total: 0 } });
useUploader(files => alova.Post<Todo>('/files', { count: files.length }), { mode: 'batch' });
const converter: FileConverter = { name: 'path', is: ({ file }) => file.path, convert: ({ file }) => file.native };
useUploader.converters.push(converter);
useUploader.selectFile = ({ multiple }) => (multiple ? [raw, raw] : [raw]);

const code = useCaptcha((phone: string) => alova.Post<Todo>('/codes', { phone }), { initialCountdown: 30 });
code.onSuccess(({ data }) => data.id).send('1');
code.countdown.value.toFixed(code.data.value.id);

const todo = () => alova.Get<Todo>('/todo');
const onFail = ({ retryTimes, error }: RetriableFailEvent<any, any[]>) => [retryTimes.toFixed(), error.message];
useRetriableRequest(todo).onFail(onFail);
const mayJoin: BeforePushQueueHandler<any> = ({ silentMethod }) => silentMethod?.behavior === 'silent';
const onSaved = ({ data }: ScopedSQSuccessEvent<any>) => data.id;
useSQRequest(todo).onBeforePushQueue(mayJoin).onSuccess(onSaved);
export const queueOf = ({ queueName }: GlobalSQEvent<AlovaGenerics>) => queueName;
export const reviewOf = ({ reviewData, entity }: SilentMethod<AlovaGenerics>) => [reviewData.operate, entity.url];
export const describeRequest = ({ behavior, reviewData }: SilentMethod) => [behavior, reviewData.operate];
const middleware: AlovaFetcherMiddleware<AlovaGenerics> = ({ fetch, method, args }, next) =>
  args[0] ? next() : fetch(method);
useFetcher({ middleware });

const login: ResponseInterceptHandler<FetchRequestAdapter> = async response => void response.headers.get('token');
const tokens: TokenAuthenticationOptions<FetchRequestAdapter> = { login, logout: response => void response.ok };
createClientTokenAuthentication(tokens);

const expire: CacheExpireGetter<any> = ({ mode }) => (mode === 'memory' ? 1000 : null);
alova.Get('/todo', { cacheFor: { expire } });
const filter: MethodFilterHandler<any> = ({ config }, index) => config.params.page === index;
alova.snapshots.match({ name: 'todo', filter });
export const locker: AlovaStorageAdapterLocker = { async lock() {}, async unlock() {} };
