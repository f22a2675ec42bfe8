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
  type RequestBody,
  type RequestElements,
} from 'alova';
import {
  actionDelegationMiddleware,
  bootSilentFactory,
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
import { ref } from 'vue';
import { addTodo, alova, byAxios, byXhr, getTodos, type Todo } from './api';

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
