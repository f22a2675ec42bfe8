import { createHash } from 'node:crypto';

/**
 * A server's keys come from its callers, who must not be able to make two collide, so the core's hash will not do.
 * UTF-16 keeps lone surrogates apart, which UTF-8 would turn into one character.
 */
export const digest = (text: string): string => createHash('sha256').update(text, 'utf16le').digest('hex').slice(0, 32);
