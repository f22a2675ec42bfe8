'use client';

import { useRequest } from 'reqwell/react';
import { getUser } from '@/lib/api';
import { signIn, signOut } from './actions';

export function Account() {
  const { data: user } = useRequest(getUser());
  return user?.name ? (
    <form action={signOut}>
      <h1>{`Todos of ${user.name}`}</h1>
      <button>Sign out</button>
    </form>
  ) : (
    <form action={signIn}>
      <input name="name" aria-label="Name" required />
      <button>Sign in</button>
    </form>
  );
}
