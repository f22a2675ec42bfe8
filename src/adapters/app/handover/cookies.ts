export type Cookie = [name: string, value: string];

/** The values stay as they were written. */
export const readCookies = (header: string | null | undefined): Cookie[] =>
  (header ?? '').split(';').flatMap((pair): Cookie[] => {
    const [name = '', ...value] = pair.trim().split('=');
    return value.length > 0 ? [[name, value.join('=')]] : [];
  });

export const writeCookies = (cookies: Cookie[]): string => cookies.map(cookie => cookie.join('=')).join('; ');

export const decodeValue = (value: string): string => {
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

/** A `Set-Cookie` header. The names of its attributes are in lower case. */
export const readSetCookie = (header: string): { name: string; value: string; attributes: Map<string, string> } => {
  const [pair = '', ...rest] = header.split(';');
  const [[name, value] = ['', '']] = readCookies(pair);
  const attributes = rest.map((attribute): Cookie => {
    const [key = '', ...text] = attribute.trim().split('=');
    return [key.toLowerCase(), text.join('=')];
  });
  return { name, value, attributes: new Map(attributes) };
};

/** The header that a browser will send once it has taken these `Set-Cookie` headers. */
export const cookiesWith = (header: string | null | undefined, setCookies: string[]): string => {
  const cookies = new Map(readCookies(header));
  for (const { name, value, attributes } of setCookies.map(readSetCookie)) {
    const maxAge = attributes.get('max-age');
    const hasExpired = maxAge ? Number(maxAge) <= 0 : Date.parse(attributes.get('expires') ?? '') <= Date.now();
    if (hasExpired || !value) cookies.delete(name);
    else cookies.set(name, value);
  }
  return writeCookies([...cookies]);
};
