/** A version 4 UUID. `crypto.randomUUID` is missing from pages that are not served over HTTPS, and `crypto` from React Native. */
export const randomId = (): string => {
  const blank = new Uint8Array(16);
  const bytes = globalThis.crypto?.getRandomValues?.(blank) ?? blank.map(() => Math.random() * 256);
  bytes[6] = ((bytes[6] ?? 0) & 0x0f) | 0x40;
  bytes[8] = ((bytes[8] ?? 0) & 0x3f) | 0x80;
  return Array.from(bytes, byte => byte.toString(16).padStart(2, '0'))
    .join('')
    .replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
};
