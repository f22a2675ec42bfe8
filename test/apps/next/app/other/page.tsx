import { Prefetch } from 'reqwell/next';
import { getProbe } from '@/lib/probe';
import { Controls, Probe } from '../probes';

export default function Page() {
  return (
    <Prefetch methods={[getProbe('other')]}>
      <Controls />
      <Probe name="other" />
    </Prefetch>
  );
}
