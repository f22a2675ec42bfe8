import { Prefetch } from 'reqwell/next';
import { getProbe } from '@/lib/probe';
import { Controls, Probe } from '../probes';

export const runtime = 'edge';

export default function Page() {
  return (
    <Prefetch methods={[getProbe('edge')]}>
      <Controls />
      <Probe name="edge" />
    </Prefetch>
  );
}
