import { Prefetch } from 'reqwell/next';
import { getProbe } from '@/lib/probe';
import { Controls, Many, Probe, Search } from '../probes';

export default function Page() {
  return (
    <Prefetch methods={[getProbe('other')]}>
      <Controls />
      <Probe name="other" />
      <Many />
      <Search />
    </Prefetch>
  );
}
