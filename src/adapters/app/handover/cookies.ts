export type Cookie = [name: string, value: string];

/** The values stay as they were written. */
export const readCookies = (header: string | null | undefined): Cookie[] =>
  (header ?? '').split(';').flatMap((pair): Cookie[] => {
    const [name = '', ...value] = pair.trim().split('=');
    return value.length > 0 ? [[name, value.join('=')]] : [];
  });

export const writeCookies = (cookies: Cookie[]): string => cookies.map(cookie => cookie.join('=')).join('; ');

const decodeValue = (value: string): string => {
  try {
    return decodeURIComponent(value);
  } catch {
    return value;
  }
};

/** The header that a browser will send once it has taken a framework's jar. What has not changed is not written anew. */
export const cookiesAfter = (header: string | null, jar: { name: string; value: string }[]): string => {
  const sent = new Map(readCookies(header));
  const written = (name: string, value: string): string => {
    const before = sent.get(name);
    const isUnchanged = before !== undefined && [value, `"${value}"`].includes(decodeValue(before));
    return isUnchanged ? before : encodeURIComponent(value);
  };
  // A cookie is deleted by setting it to nothing.
  return writeCookies(jar.filter(({ value }) => value).map(({ name, value }) => [name, written(name, value)]));
};
