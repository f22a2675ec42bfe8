import { usePagination, useRequest, useWatcher } from 'reqwell/svelte';
import { get, writable, type Writable } from 'svelte/store';
import { addTodo, getTodos, typeOf, type Todo } from './todos.js';

const { data, loading } = useRequest(getTodos());
typeOf(get(data satisfies Writable<Todo[] | undefined>)).is<Todo[] | undefined>(true);
typeOf(loading.current).is<boolean>(true);
typeOf(useWatcher(getTodos, [writable('word')]).data.current).is<Todo[] | undefined>(true);
typeOf(usePagination(getTodos).data.current).is<Todo[]>(true);
typeOf(await useRequest(addTodo, { immediate: false }).send('Milk')).is<Todo>(true);
