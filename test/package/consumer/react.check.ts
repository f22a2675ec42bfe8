import { usePagination, useRequest, useWatcher } from 'reqwell/react';

import { addTodo, getTodos, typeOf, type Todo } from './todos.js';

const { data, loading } = useRequest(getTodos());
typeOf(data).is<Todo[] | undefined>(true);
typeOf(loading).is<boolean>(true);
typeOf(useWatcher(getTodos, ['word']).data).is<Todo[] | undefined>(true);
typeOf(usePagination(getTodos).data).is<Todo[]>(true);

const { send } = useRequest(addTodo, { immediate: false });
typeOf(await send('Milk')).is<Todo>(true);
// @ts-expect-error The handler takes a string.
await send(1);
