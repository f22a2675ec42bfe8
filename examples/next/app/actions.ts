'use server';

import { cookies } from 'next/headers';
import { serverAction } from 'reqwell/next';
import { addTodo } from '@/lib/api';

export const signIn = serverAction(async (form: FormData) => {
  (await cookies()).set('session', form.get('name') as string, { httpOnly: true, sameSite: 'lax' });
});

export const signOut = serverAction(async () => {
  (await cookies()).delete('session');
});

export const addOnServer = serverAction(async (form: FormData) => {
  await addTodo(form.get('title') as string);
});
