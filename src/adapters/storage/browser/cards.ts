import type { Label } from '../../../core/cache/labels.ts';
import { FORMAT_VERSION } from '../shelf.ts';

/**
 * What the key of a record says about it. A browser lists keys cheaply, so they are the index:
 * there is no second record for two tabs to overwrite, or for an entry to leave behind.
 */
export interface Card {
  key: string;
  /** The entry's name, or `MARKS`. Missing for a record of another format. */
  name?: string;
  /** When the entry's request started, or when the marks were left. */
  at: number;
  keepUntil: number;
  /** The entry's labels, or the marks. */
  labels: Label[];
}

export const MARKS = 'marks';

const CARD = /^reqwell:[^:]*:[12]:v(\d+):([^:]+):(.*)$/s;

export const keysNamed = (prefix: string, name: string): string => `${prefix}v${FORMAT_VERSION}:${name}:`;

export const keyFor = (prefix: string, { name, at, keepUntil, labels }: Required<Omit<Card, 'key'>>): string =>
  keysNamed(prefix, name) + JSON.stringify([at, keepUntil, labels]);

export const cardOf = (key: string): Card => {
  const [, version, name, rest] = CARD.exec(key) ?? [];
  try {
    const [at, keepUntil, labels] = JSON.parse(rest!) as [number, number, Label[]];
    if (Number(version) === FORMAT_VERSION) return { key, name, at, keepUntil, labels: [...labels] };
  } catch {
    // Another format, like an unknown version.
  }
  return { key, at: 0, keepUntil: Infinity, labels: [] };
};
