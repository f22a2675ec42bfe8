export interface MediaType {
  /** Such as `text/html`, in lower case. Empty if there is none. */
  essence: string;
  charset?: string;
}

/** A parameter, whose quoted value may hold any of the delimiters. */
const PARAMETER = /;\s*([^=;,]*)(?:=\s*(?:"((?:\\.|[^"\\])*)"?[^;,]*|([^;,]*)))?/g;

/** Of a header that was sent twice, the last type counts. */
export const readMediaType = (header: string | null | undefined): MediaType => {
  let charset: string | undefined;
  const bare = (header ?? '').replace(PARAMETER, (_parameter, name: string, quoted?: string, token?: string) => {
    if (name.trim().toLowerCase() === 'charset') charset ??= (quoted ?? token)?.replace(/['\s]/g, '');
    return '';
  });
  return {
    essence: bare
      .slice(bare.lastIndexOf(',') + 1)
      .trim()
      .toLowerCase(),
    charset,
  };
};
