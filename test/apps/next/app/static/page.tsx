import { Prefetch } from 'reqwell/next';
import { getProbe } from '@/lib/probe';
import { Controls, Probe } from '../probes';

export const dynamic = 'force-static';

export default function Page() {
  return (
    <Prefetch methods={[getProbe('static')]}>
      <Controls />
      <Probe name="static" />
    </Prefetch>
  );
}
