import { inRequestScope } from 'reqwell/next';
import { getProbe } from '@/lib/probe';
import { Given } from '../probes';

export default async function Page() {
  await inRequestScope(() => undefined);
  return <Given method={getProbe('prop', { baseURL: `http://127.0.0.1:${process.env.PORT}/api` })} />;
}
