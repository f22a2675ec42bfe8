import { hash } from '../../../core/values/hash.ts';
import { isCredentialName } from '../../../credentials/mask.ts';
import { readCookies, type Cookie } from './cookies.ts';

/*
 * A page cannot see the cookie that says who is signed in. So each render tells it a digest of every credential
 * that it was made with, by which it notices a change. Thirty-two bits of each give nothing away.
 */

/** With `cookie`, the digest of a cookie's name, it counts only if scripts cannot see that cookie. */
export interface Mark {
  digest: string;
  cookie?: string;
}

/** The cookies that scripts set, for analytics above all, change all the time and say nothing of the user. */
const mayNameUser = (name: string): boolean =>
  isCredentialName(name) || /user|login|account|tenant|^[su]id$/i.test(name);

const digestOf = async (text: string): Promise<string> => {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  return new DataView(digest).getUint32(0).toString(36);
};

export const marksOf = (cookies: Cookie[], authorization?: string | null): Promise<Mark[]> => {
  const credentials: Cookie[] = authorization ? [...cookies, ['authorization', authorization]] : cookies;
  return Promise.all(
    credentials.map(async ([name, value]) => ({
      digest: await digestOf(`${name}=${value}`),
      cookie: mayNameUser(name) ? undefined : hash(name),
    })),
  );
};

/** In the browser: a text that is the same for all the renders of one user. */
export const signatureOf = (marks: Mark[]): string => {
  const visible = readCookies(document.cookie).map(([name]) => hash(name));
  const counted = marks.filter(({ cookie }) => !cookie || !visible.includes(cookie));
  return counted
    .map(mark => mark.digest)
    .sort()
    .join();
};
