import type { Method } from '../../core/send/method.ts';
import { isCredentialName, MASK, maskUrl } from '../../credentials/mask.ts';

const LONGEST_TEXT = 10_000;

const URL_USER = /\/\/[^\s/?#@"]+@/g;
const TOKEN = /\b(Bearer )[\w.~+/=-]{8,}|\beyJ[\w-]+\.[\w-]+\.[\w-]*/g;
/** `"name": "value"` as in JSON, which may be cut off, or `name=value` as in a URL or a form. */
const NAMED_VALUES = [
  /("([\w.-]{1,64})"\s*:\s*")[^"\\]*(?:\\.[^"\\]*)*/g,
  /((?<![\w.[\]%-])([\w.[\]%-]{1,64})=)[^\s&#"'<>?]+/g,
];

/** Masks what looks like a credential inside a text: in a URL, a form, JSON or a header line. */
export const maskText = (text: string): string =>
  NAMED_VALUES.reduce(
    (masked, pattern) =>
      masked.replace(pattern, (pair, start: string, name: string) => (isCredentialName(name) ? start + MASK : pair)),
    text.replace(URL_USER, `//${MASK}@`).replace(TOKEN, `$1${MASK}`),
  );

/** A flag such as `isAuthenticated`, or a token that is missing, gives nothing away and is worth seeing. */
const couldBeSecret = (value: unknown): boolean => typeof value !== 'boolean' && value !== null && value !== undefined;

export const isSecret = (name: string, value: unknown): boolean => isCredentialName(name) && couldBeSecret(value);

const clip = (text: string): string => (text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text);

/** One field as it may be shown. The fields inside it have to be masked in their turn. */
export const maskField = (name: string, value: unknown): unknown =>
  isSecret(name, value) ? MASK : typeof value === 'string' ? maskText(clip(value)) : value;

/** An entry's key starts with the identity, if the client has one, and may end in a digest of credentials. */
export const maskKey = ({ key, config: { identity } }: Method): string =>
  (identity ? `${MASK} ` : '') + maskUrl(key.replace(/ \d+(-\d+){3}$/, ` ${MASK}`));
