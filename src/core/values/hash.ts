/** A 128-bit digest that keeps a text out of keys and stores. It is not cryptographic. Stored keys depend on it. */
export const hash = (text: string): string => {
  if (text === '') return '0';
  const words = [0, 0, 0, 0];
  let carry = 1;
  // Each character goes through all four words, and so do four blanks after the last.
  for (let position = 0; position < text.length + 4; position++) {
    const code = position < text.length ? text.charCodeAt(position) : 0;
    for (let index = 0; index < words.length; index++) {
      carry = (Math.imul((words[index] ?? 0) ^ (carry >>> 15) ^ code, 0x9e3779b1) + carry) >>> 0;
      words[index] = carry;
    }
  }
  return words.join('-');
};

/** Asked for by name, so that no bundler sees a module of Node here. */
const findNodeCrypto = (): typeof import('node:crypto') | undefined => {
  try {
    return globalThis.process?.getBuiltinModule?.('node:crypto');
  } catch {
    // Next's edge runtime has the function, only to say that it is not supported.
    return undefined;
  }
};

const nodeCrypto = findNodeCrypto();

/**
 * A server's requests come from its callers, who must not be able to make two collide, so there `hash` will not do.
 * Missing in a browser. UTF-16 keeps lone surrogates apart, which UTF-8 would turn into one character.
 */
export const strongHash: ((text: string) => string) | undefined =
  nodeCrypto &&
  ((text: string): string => nodeCrypto.createHash('sha256').update(text, 'utf16le').digest('hex').slice(0, 32));
