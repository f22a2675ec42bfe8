/** A 128-bit digest that keeps a text out of keys and stores. It is not cryptographic. */
export const hash = (text: string): string => {
  if (!text) return '0';
  const words = [0, 0, 0, 0];
  // Each character goes through all four words, and so do four blanks after the last.
  for (let step = 0, carry = 1; step < text.length * 4 + 16; step++) {
    carry = words[step % 4] =
      (Math.imul(words[step % 4]! ^ (carry >>> 15) ^ text.charCodeAt(step >> 2), 0x9e3779b1) + carry) >>> 0;
  }
  return words.join('-');
};
