import { usePagination, useRequest, useWatcher } from 'reqwell/vue';
import { ref, type Ref } from 'vue';
import { addTodo, getTodos, typeOf, type Todo } from './todos.js';

const { data, loading } = useRequest(getTodos());
typeOf((data satisfies Ref<Todo[] | undefined>).value).is<Todo[] | undefined>(true);
typeOf(loading.value).is<boolean>(true);
typeOf(useWatcher(getTodos, [ref('word')]).data.value).is<Todo[] | undefined>(true);
typeOf(usePagination(getTodos).data.value).is<Todo[]>(true);
typeOf(await useRequest(addTodo, { immediate: false }).send('Milk')).is<Todo>(true);
