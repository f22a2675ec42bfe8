import { prefetch } from 'reqwell/sveltekit';
import { addTodo, getTodos, getUser, PAGE_SIZE } from '$lib/api';
import type { Actions } from './$types';

export const load = () => prefetch(getUser(), getTodos(1, PAGE_SIZE));

export const actions: Actions = {
  async signIn({ cookies, request }) {
    cookies.set('session', (await request.formData()).get('name') as string, { path: '/' });
  },
  signOut({ cookies }) {
    cookies.delete('session', { path: '/' });
  },
  async add({ request }) {
    await addTodo((await request.formData()).get('title') as string);
  },
};
