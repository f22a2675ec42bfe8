import { usePagination, useRequest, useRetriableRequest, useWatcher } from 'alova/client';
import { createApp, h, ref } from 'vue';
import { addTodo, getGreeting, getReport, getTodos, search } from './api';

const setup = () => {
  const word = ref('');
  const { data: greeting } = useRequest(getGreeting(), { initialData: '' });
  const { data: found } = useWatcher(() => search(word.value), [word], { initialData: [] });
  const { data: report, error } = useRetriableRequest(getReport, { backoff: { delay: 10 } });
  const {
    data: todos,
    page,
    total,
    reload,
  } = usePagination(getTodos, {
    initialPageSize: 2,
    preloadNextPage: false,
    preloadPreviousPage: false,
    data: response => response.list,
  });
  const { send: add } = useRequest(addTodo, {
    immediate: false,
    middleware: ({ proxyStates }, next) => (proxyStates.loading.v ? undefined : next()),
  }).onSuccess(() => reload());

  return () => [
    h('h1', greeting.value.toUpperCase()),
    h('p', { id: 'todos' }, `${todos.value.map(({ title }) => title)} of ${total.value}`),
    h('p', { id: 'found' }, found.value.map(({ title }) => title).join()),
    h('p', { id: 'report' }, error.value?.message ?? report.value),
    h('input', { onInput: (event: Event) => (word.value = (event.target as HTMLInputElement).value) }),
    h('button', { onClick: () => page.value++ }, 'Next'),
    h('button', { onClick: () => add('Tea') }, 'Add'),
  ];
};

createApp({ setup }).mount(document.body);
