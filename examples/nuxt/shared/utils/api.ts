import { createClient } from 'reqwell';

export type Todo = { id: number; title: string };
export type TodoPage = { data: Todo[]; total: number };

export const PAGE_SIZE = 5;

export const client = createClient({ baseURL: '/api' });

export const getUser = () => client.Get<{ name: string | null }>('/user');

export const getTodos = (page: number, size: number) =>
  client.Get<TodoPage>('/todos', { params: { page, size }, hitSource: 'addTodo' });

export const addTodo = (title: string) => client.Post<Todo>('/todos', { title }, { name: 'addTodo' });
