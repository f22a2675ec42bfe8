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
