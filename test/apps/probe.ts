import type { MethodConfig } from 'reqwell';
import { client } from './api';

export type Probe = { text: string };

/** The API answers with `name:user:count`, where the count is of that user's requests for that name. */
export const getProbe = (name: string, config?: MethodConfig<Probe>) =>
  client.Get<Probe>('/probe', { params: { name }, ...config });

export const getUncached = () => getProbe('uncached', { cacheFor: 0 });

export const pause = (time: number) => new Promise(resolve => setTimeout(resolve, time));

const counts = new Map<string, number>();

export const answerProbe = async (name: unknown, user = 'nobody'): Promise<Probe> => {
  const key = `${name}:${user}`;
  const count = (counts.get(key) ?? 0) + 1;
  counts.set(key, count);
  await pause(name === 'slow' ? 300 : 0);
  return { text: `${key}:${count}` };
};
