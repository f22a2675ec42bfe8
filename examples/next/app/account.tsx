'use client';

import { useRequest } from 'reqwell/react';
import { getUser } from '@/lib/api';
import { signIn, signOut } from './actions';

export function Account() {
  const { data: user } = useRequest(getUser());
  // React resets a form when its action ends. Without the keys these would be one form, and a typed name could be lost.
  return user?.name ? (
    <form key="out" action={signOut}>
      <h1>{`Todos of ${user.name}`}</h1>
      <button>Sign out</button>
    </form>
  ) : (
    <form key="in" action={signIn}>
      <input name="name" aria-label="Name" required />
      <button>Sign in</button>
    </form>
  );
}
