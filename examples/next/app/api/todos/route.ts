import type { NextRequest } from 'next/server';
import { listTodos, saveTodo } from '@/lib/db';

export const GET = ({ cookies, nextUrl: { searchParams } }: NextRequest) =>
  Response.json(
    listTodos(cookies.get('session')?.value, Number(searchParams.get('page')), Number(searchParams.get('size'))),
  );

export const POST = async (request: NextRequest) => {
  const user = request.cookies.get('session')?.value;
  if (!user) return new Response('Sign in first', { status: 401 });
  return Response.json(saveTodo(user, (await request.json()).title));
};
