'use client';

import { useRouter } from 'next/navigation';
import { useEffect, useState } from 'react';
import { setCache } from 'reqwell';
import { useRequest, useRequests, useSuspenseRequest } from 'reqwell/react';
import { getProbe, getUncached, search } from '@/lib/probe';

export const Probe = ({ name }: { name: string }) => (
  <p id={name}>{useRequest(name === 'uncached' ? getUncached() : getProbe(name)).data?.text ?? 'loading'}</p>
);

export const Suspended = () => <p id="suspended">{useSuspenseRequest(getProbe('suspended')).data.text}</p>;

export const Many = () => <p id="many">{useRequests([getProbe('other')]).data[0]?.text}</p>;

export const Search = () => <p id="search">{useRequest(search()).data?.text}</p>;

export const Given = ({ method }: { method: unknown }) => <p>{typeof method}</p>;

export function Controls() {
  const router = useRouter();
  const [isReady, setReady] = useState(false);
  useEffect(() => setReady(true), []);
  return (
    <nav id={isReady ? 'ready' : undefined}>
      <button onClick={() => router.refresh()}>Refresh</button>
      <button onClick={() => setCache(getProbe('slow'), { text: 'edited' })}>Edit</button>
      <button onClick={() => router.push('/other')}>Other</button>
      <button onClick={() => router.push('/static')}>Static</button>
    </nav>
  );
}
