import * as reqwell from 'reqwell';
import { devtools } from 'reqwell/devtools';
import { bootSilentFactory } from 'reqwell/offline';
import { invalidateByPath, optimistic, retry } from 'reqwell/plugins';
import { useAutoRequest, useRequest, useSQRequest } from 'reqwell/vue';
import { effectScope, watchEffect } from 'vue';

/** Makes the app's client. The tests then drive it through the page's globals. */
const start = ({ open = true, identity, ...options } = {}) => {
  const plugin = devtools({ open });
  const client = reqwell.createClient({
    baseURL: '/api',
    plugins: [plugin],
    identity: identity && (() => identity),
    ...options,
  });
  const todos = () => client.Get('/todos', { name: 'todos', hitSource: ['addTodo', 'tickTodo'] });
  const addTodo = title => client.Post('/todos', { title }, { name: 'addTodo' });
  Object.assign(window, { plugin, client, todos, addTodo });
};

/** Mounts a hook that writes its state into the page. Returns a function that unmounts it. */
const show = (method, use = useRequest) => {
  const scope = effectScope();
  scope.run(() => {
    const { data, error } = use(method);
    watchEffect(
      () => (document.querySelector('output').textContent = error.value?.message ?? JSON.stringify(data.value)),
    );
  });
  return () => scope.stop();
};

const queue = handler => {
  bootSilentFactory({ client: window.client });
  return useSQRequest(handler, { immediate: false, behavior: 'silent' }).send;
};

Object.assign(window, {
  ...reqwell,
  devtools,
  invalidateByPath,
  optimistic,
  retry,
  useAutoRequest,
  start,
  show,
  queue,
});
