// Each comment is what an editor shows for the hook that the factory makes. The build copies it into every entry.

/**
 * `useRequest` through a queue that keeps requests in order. A `'silent'` write is stored, succeeds at once, and is
 * sent in the background, through reloads. Start the queue with `bootSilentFactory`.
 *
 * @example
 * const { send } = useSQRequest((text: string) => client.Post('/notes', { text }), {
 *   immediate: false,
 *   behavior: 'silent',
 * });
 */
export { sqRequestHook } from './sq-request.ts';

/**
 * Fetches for other components: `fetch(method)` fills the cache, and the hooks that show that method.
 *
 * @example
 * const { fetch } = useFetcher();
 * const preload = (id: number) => fetch(client.Get(`/todos/${id}`));
 */
export { fetcherHook } from './fetcher.ts';

/**
 * `useRequest` that sends when one of the watched inputs changes. It sends on mount only with `immediate: true`.
 *
 * @example
 * // In Vue the handler reads `text.value`, in Svelte `$text`, and in Solid `text()`.
 * const { data } = useWatcher(() => client.Get('/search', { params: { text } }), [text], { debounce: 300 });
 */
export { watcherHook } from './watcher.ts';

/**
 * Shows a list whose pages are numbered, and loads the neighbouring pages ahead. By default the rows are the answer's
 * `data`, and their count is its `total`. Turn the page with `update({ page })`.
 *
 * @example
 * const { data, page, isLastPage, update } = usePagination((page, size) =>
 *   client.Get<{ data: Todo[]; total: number }>('/todos', { params: { page, size } }),
 * );
 */
export { paginationHook } from './list/pagination.ts';

/**
 * Sends a method on mount, and gives its `data`, `loading` and `error`. A read is fetched again when it is invalidated.
 * For a write, give a function that makes the method, set `immediate: false`, and call `send`.
 *
 * @example
 * const { data, loading, error } = useRequest(client.Get<Todo[]>('/todos'));
 */
export { requestHook } from './request.ts';

/**
 * `useRequest` that tries again after a failure, by default three times, a second apart. `stop()` gives up.
 *
 * @example
 * const { data, error, stop } = useRetriableRequest(client.Get('/report'), { retry: 5, backoff: { multiplier: 2 } });
 */
export { retriableHook } from './retriable.ts';

/**
 * Shows a list in which each page names the next. `data` has the rows of all the pages that are loaded.
 *
 * @example
 * const { data, hasNext, loadNext } = useCursorPagination(
 *   cursor => client.Get<{ data: Todo[]; next: string | null }>('/feed', { params: { cursor } }),
 *   { next: response => response.next },
 * );
 */
export { cursorPaginationHook } from './list/cursor-pagination.ts';

/**
 * `useRequest` that refreshes when the user or the network comes back, and with `pollingTime` at regular times.
 *
 * @example
 * const { data } = useAutoRequest(client.Get<Todo[]>('/todos'), { pollingTime: 5000 });
 */
export { autoRequestHook } from './auto-request.ts';

/**
 * Keeps a form's values, and submits them when you call `send`. With `store`, a draft survives a reload.
 *
 * @example
 * const { form, updateForm, send } = useForm(post => client.Post('/posts', post), { initialForm: { title: '' } });
 */
export { formHook } from './form/form.ts';

/**
 * Shows any number of reads at once. `data` and `errors` have an item for each method that the handler gives.
 *
 * @example
 * const { data, errors } = useRequests(() => ids.map(id => client.Get<Todo>(`/todos/${id}`)));
 */
export { requestsHook } from './requests.ts';

/**
 * Shows a response a message at a time, be it server-sent events or NDJSON. `data` is the latest message's, or what
 * `reduce` makes of them all. Unmounting closes the stream.
 *
 * @example
 * const { data: price, status } = useStream(client.Get<number>('/prices'), { parse: JSON.parse });
 */
export { streamHook } from './stream/stream.ts';

/**
 * Keeps a list of files, and uploads them with the method that the handler makes for each. Progress needs a client with
 * `adapterXhr`.
 *
 * @example
 * const { fileList, appendFiles, upload } = useUploader(({ file, name }) => client.Put(`/files/${name}`, file));
 */
export { uploaderHook } from './upload/uploader.ts';

/**
 * `useRequest` for sending a one-time code. After a success it refuses to send until `countdown` has reached 0.
 *
 * @example
 * const { send, countdown } = useCaptcha((phone: string) => client.Post('/codes', { phone }));
 */
export { captchaHook } from './captcha.ts';
