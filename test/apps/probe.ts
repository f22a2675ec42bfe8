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

/** A read by POST, whose every answer renews a cookie. */
export const search = () => client.Post<Probe>('/search', {}, { cacheFor: 60_000 });

/** The API answers with the session's cookie. */
export const logIn = (name: string) => client.Post(`/login?name=${name}`);

const withCookie = (cookie: string, body: unknown) =>
  Response.json(body, { headers: { 'set-cookie': `${cookie}; Path=/; HttpOnly` } });

export const answerSearch = async (user?: string) =>
  withCookie(`renewed=${Math.random()}`, await answerProbe('search', user));

export const answerLogin = (name: unknown) => withCookie(`session=${name}`, {});

/** Signs in through the API, and redirects to what it then says of the user. */
export const enter = async (name: unknown) => {
  await logIn(`${name}`);
  return `/api/probe?name=${(await getProbe('entered')).text}`;
};
