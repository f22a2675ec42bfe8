// What apps write that needs only to compile, and what must not.
import {
  createAlova,
  invalidateCache,
  Method,
  queryCache,
  setCache,
  type Alova,
  type AlovaGenerics,
  type AlovaGlobalCacheAdapter,
  type AlovaMethodCreateConfig,
  type AlovaRequestAdapter,
  type Arg,
  type CacheConfig,
  type RequestBody,
  type RequestElements,
} from 'alova';
import {
  actionDelegationMiddleware,
  bootSilentFactory,
  createClientTokenAuthentication,
  createServerTokenAuthentication,
  dehydrateVData,
  filterSilentMethods,
  onBeforeSilentSubmit,
  onSilentSubmitSuccess,
  stringifyVData,
  useSerialRequest,
  useSerialWatcher,
  useSQRequest,
  updateState,
  useAutoRequest,
  useFetcher,
  useForm,
  usePagination,
  useRequest,
  useWatcher,
  type AlovaFrontMiddleware,
  type FetcherType,
  type RequestHookConfig,
} from 'alova/client';
import adapterFetch from 'alova/fetch';
import VueHook from 'alova/vue';
import { axiosRequestAdapter } from '@alova/adapter-axios';
import { ref } from 'vue';
import { addTodo, alova, byAxios, byXhr, getTodos, type Todo } from './api';

export * from './more-types';

const todo = alova.Get<Todo>('/todo', { cacheFor: { mode: 'restore', expire: 1000, tag: 1 }, credentials: 'include' });
todo.setName('todo');
todo.key = todo.generateKey();
todo.catch(error => error.message);
alova.Get<Todo>('/todo', { cacheFor: async () => ({ id: 1, title: '' }) });
alova.Get('/todo', { transform: (body: Todo, headers) => headers.get('etag') ?? body.title }).then(text => text.length);
alova.Request<Todo>({ url: '/todo', method: 'PUT', data: { id: 1 } });
new Method('GET', alova, '/todo', { params: { id: 1 } });
const annotated: Method<AlovaGenerics<Todo>> = todo;
annotated.then(({ id }) => id.toFixed());
const any: Alova<AlovaGenerics> = alova;
export const post = <Data>(
  url: string,
  data: RequestBody,
  config?: AlovaMethodCreateConfig<AlovaGenerics, Data, Arg>,
) => any.Post<Data, Arg>(url, data, config);

// @ts-expect-error The adapter has no such option.
alova.Get('/todo', { withCredentials: true });
// @ts-expect-error It is a boolean.
byAxios.Get('/todo', { withCredentials: 'yes' });
// @ts-expect-error XMLHttpRequest has no such type.
byXhr.Get('/todo', { responseType: 'xml' });
// @ts-expect-error `meta` is as the app declared it.
todo.meta?.anonymous?.length;

const store: AlovaGlobalCacheAdapter = {
  get: key => JSON.parse(sessionStorage.getItem(key) ?? 'null'),
  set: (key, value) => sessionStorage.setItem(key, JSON.stringify(value)),
  remove: key => sessionStorage.removeItem(key),
  clear: () => sessionStorage.clear(),
};
const adapter: AlovaRequestAdapter<{ delay?: number }, string, Arg> = (elements: RequestElements, method) => ({
  response: async () => `${elements.url} ${method.config.delay}`,
  headers: async () => ({}),
  abort() {},
});
createAlova({ requestAdapter: adapter, l2Cache: store, responded: text => text.length }).Get('/', { delay: 1 });
createAlova({
  requestAdapter: adapterFetch({ customFetch: fetch }),
  cacheLogger: (_data, method, mode) => console.log(method.url, mode),
  beforeRequest(method: Method) {
    method.config.headers.token = 'sample';
  },
});

const logged: AlovaFrontMiddleware<AlovaGenerics, unknown[]> = ({ config }, next) => next({ force: config.force });
const lazy: RequestHookConfig<AlovaGenerics, unknown[]> = { immediate: false, middleware: logged };
useRequest(alova.Get('/untyped'), lazy);

const { data, send, update } = useRequest(todo, { initialData: {}, managedStates: { step: ref(1) } })
  .onSuccess(({ data, args, method }) => [data.title, args[0].anything, method.context])
  .onError(({ error }) => error.response.status)
  .onComplete(({ data, status }) => status === 'success' && data?.id);
data.value.title.trim();
send('extra', 1).then(({ id }) => id);
update({ loading: false });
// @ts-expect-error The data is typed.
data.value.nothing;
// @ts-expect-error So are the arguments.
useRequest(addTodo).send(1);

useWatcher(() => todo, [ref(1)], { debounce: [100], middleware: actionDelegationMiddleware('todo') }).data.value.id;
useAutoRequest(todo, { pollingTime: 1000 }).data.value.id;
useFetcher<FetcherType<typeof alova>>({ force: true })
  .fetch(todo)
  .then(({ id }) => id);
useFetcher().onSuccess(({ data }) => data.anything);
useForm(form => addTodo(form.title), { initialForm: { title: '' } }).form.value.title.trim();

const list = usePagination((page, size) => getTodos(page, size), {
  data: ({ list }) => list,
  total: ({ total }) => total,
  initialData: { list: [] },
  actions: { remove: row => alova.Delete('/todo', { row }) },
});
list.remove(list.data.value[0]).then(() => list.removing.value.length);
usePagination(() => alova.Get<{ data: Todo[] }>('/todos')).data.value[0].title;

setCache(todo, { id: 1, title: '' });
queryCache(todo).then(cached => cached?.id);
invalidateCache(alova.snapshots.match('todo'));
updateState(todo, { step: step => step + 1, data: old => old });
updateState(todo, old => ({ ...old, id: 2 }));
bootSilentFactory({ alova, delay: 100 });

const forever: CacheConfig<AlovaGenerics> = { expire: Infinity, mode: 'restore' };
alova.Request({ url: '/todo', method: 'PURGE', cacheFor: forever });
todo.promise?.then(({ id }) => id.toFixed());
todo.abort().then(() => todo.hitSource?.length);
alova.snapshots.save(todo);
list.reload().then(({ total }) => total.toFixed());
updateState(getTodos(1, 10), (rows: Todo[]) => rows.slice(1));
useAutoRequest.onFocus = (notify, config) => (config.enableFocus && notify(), () => {});
useForm(form => addTodo(form.title), { initialForm: { title: '' }, store: { enable: true, serializers: {} } });

useSerialRequest([getTodos(1, 10), page => alova.Get<Todo>(`/todo/${page.total}`)]).data.value.title.trim();
useSerialWatcher([() => todo, ({ id }) => getTodos(id, 10)], [ref(1)], { debounce: 10 }).data.value.total.toFixed();

useSQRequest(() => todo, {
  behavior: ({ args }) => (args[0] ? 'silent' : 'queue'),
  queue: ({ method }) => method.url,
  retryError: { name: /Network/ },
  vDataCaptured: () => ({ id: 1, title: '' }),
}).onSuccess(({ data, silentMethod }) => {
  if (silentMethod) silentMethod.reviewData = [stringifyVData(data.id), dehydrateVData(data).title];
});
filterSilentMethods().then(all => all.map(({ reviewData, entity }) => [reviewData.operate, entity.config.name]));
onBeforeSilentSubmit(({ queueName, retryTimes }) => queueName.repeat(retryTimes));
onSilentSubmitSuccess(({ data, vDataResponse }) => [data.id, vDataResponse.id]);
bootSilentFactory({ alova, requestWait: [{ queue: /a/, wait: ({ entity }) => entity.url.length }], serializers: {} });

const byExpiry = createClientTokenAuthentication({
  assignToken(method) {
    method.config.headers.token = 'sample';
  },
  login: async response => void (await response.clone().json()),
  refreshToken: { isExpired: () => false, handler: async () => {} },
});
createAlova({
  requestAdapter: adapterFetch(),
  beforeRequest: byExpiry.onAuthRequired(method => void method.url),
  responded: byExpiry.onResponseRefreshToken(response => response.json()),
});
const byRefusal = createServerTokenAuthentication<typeof VueHook, typeof axiosRequestAdapter>({
  refreshTokenOnError: { isExpired: error => error.response.status === 401, handler: async () => {} },
});
createAlova({
  statesHook: VueHook,
  requestAdapter: axiosRequestAdapter(),
  beforeRequest: byRefusal.onAuthRequired(),
  responded: byRefusal.onResponseRefreshToken({ onSuccess: response => response.data }),
});
