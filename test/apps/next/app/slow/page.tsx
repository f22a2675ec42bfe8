import { Suspense, type ReactNode } from 'react';
import { inRequestScope, Prefetch } from 'reqwell/next';
import { getProbe, getUncached, pause } from '@/lib/probe';
import { Account } from '../account';
import { Controls, Probe, Suspended } from '../probes';

async function Slow({ children }: { children: ReactNode }) {
  const { text } = await inRequestScope(() => getProbe('direct'));
  await pause(100);
  return <section title={text}>{children}</section>;
}

export default function Page() {
  return (
    <>
      <Prefetch methods={[getProbe('outer'), getUncached(), getProbe('suspended')]}>
        <Controls />
        <Probe name="uncached" />
        <Suspense fallback="Waiting">
          <Prefetch methods={[getProbe('slow')]}>
            <Slow>
              <Probe name="outer" />
              <Probe name="slow" />
              <Suspended />
            </Slow>
          </Prefetch>
        </Suspense>
      </Prefetch>
      <Probe name="late" />
      <Account />
    </>
  );
}
