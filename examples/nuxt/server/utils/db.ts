// Stands in for a database. To keep the example short, the cookie is the user's name: use a real session.
import type { Todo, TodoPage } from '#shared/utils/api';

const lists = new Map<string, Todo[]>();

const todosOf = (user: string): Todo[] => {
  const todos = lists.get(user) ?? Array.from({ length: 7 }, (_, id) => ({ id, title: `Task ${id + 1} of ${user}` }));
  lists.set(user, todos);
  return todos;
};

export const listTodos = (user: string | undefined, page: number, size: number): TodoPage => {
  const todos = user ? todosOf(user) : [];
  return { data: todos.slice((page - 1) * size, page * size), total: todos.length };
};

export const saveTodo = (user: string, title: string): Todo => {
  const todo = { id: todosOf(user).length, title };
  todosOf(user).unshift(todo);
  return todo;
};
