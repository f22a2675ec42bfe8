export interface MediaType {
  /** Such as `text/html`, in lower case. Empty if there is none. */
  essence: string;
  charset?: string;
}

/** A type or a parameter, whose quoted value may hold any of the delimiters. */
const PART = /(?:^|,)([^;,]*)|;\s*([^=;,]*)(?:=\s*(?:"((?:\\.|[^"\\])*)"?[^;,]*|([^;,]*)))?/g;

/** Of a header that was sent twice, the last type counts, and no charset of another type. */
const parse = (header: string): MediaType => {
  let type: MediaType = { essence: '' };
  for (const [, given = '', name, quoted, token] of header.matchAll(PART)) {
    const essence = given.trim().toLowerCase();
    if (!['', '*/*', type.essence].includes(essence)) type = { essence };
    if (name?.trim().toLowerCase() === 'charset') type.charset ??= (quoted ?? token)?.replace(/['\s]/g, '');
  }
  return type;
};

/** A server gives nearly all its answers one type, and each answer is asked for it twice. */
let last: { header: string; type: MediaType } | undefined;

export const readMediaType = (header: string | null | undefined): Readonly<MediaType> => {
  if (!header) return { essence: '' };
  if (last?.header !== header) last = { header, type: parse(header) };
  return last.type;
};
