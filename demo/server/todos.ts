import { NewTodo, TodoChange } from '../schemas.ts';
import { readBody, type Routes } from './route.ts';
import { createTable } from './table.ts';

export const todoRoutes = (): Routes => {
  const todos = createTable('todo', [
    { title: 'Start the demo', done: true },
    { title: 'Tick this in any card', done: false },
    { title: 'Add one of your own', done: false },
  ]);

  return {
    'GET /todos': todos.all,
    'POST /todos': async ({ request }) => todos.add({ ...(await readBody(NewTodo, request)), done: false }),
    'PATCH /todos/:id': async ({ id, request }) => todos.update(id, await readBody(TodoChange, request)),
  };
};
