import { usePagination, useRequest, useWatcher } from 'reqwell/solid';
import { createSignal, type Accessor } from 'solid-js';
import { addTodo, getTodos, typeOf, type Todo } from './todos.js';

const { data, loading } = useRequest(getTodos());
typeOf((data satisfies Accessor<Todo[] | undefined>)()).is<Todo[] | undefined>(true);
typeOf(loading()).is<boolean>(true);
typeOf(useWatcher(getTodos, [createSignal('word')[0]]).data()).is<Todo[] | undefined>(true);
typeOf(usePagination(getTodos).data()).is<Todo[]>(true);
typeOf(await useRequest(addTodo, { immediate: false }).send('Milk')).is<Todo>(true);
