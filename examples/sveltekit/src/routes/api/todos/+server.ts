import { error, json } from '@sveltejs/kit';
import { listTodos, saveTodo } from '$lib/server/db';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = ({ cookies, url: { searchParams } }) =>
  json(listTodos(cookies.get('session'), Number(searchParams.get('page')), Number(searchParams.get('size'))));

export const POST: RequestHandler = async ({ cookies, request }) => {
  const user = cookies.get('session') ?? error(401, 'Sign in first');
  return json(saveTodo(user, (await request.json()).title));
};
