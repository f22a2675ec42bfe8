/** A 128-bit digest that keeps a text out of keys and stores. It is not cryptographic. */
export const hash = (text: string): string => {
  const words = new Uint32Array(4);
  // Each character goes through all four words, and so do four blanks after the last.
  for (let step = 0, carry = 1; step < text.length * 4 + 16; step++) {
    carry = words[step % 4] =
      Math.imul(words[step % 4]! ^ (carry >>> 15) ^ text.charCodeAt(step >> 2), 0x9e3779b1) + carry;
  }
  return words.join('-');
};
