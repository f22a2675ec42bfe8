import { isPlain, typeNameOf } from '../../core/values/kinds.ts';
import { MASK } from '../../credentials/mask.ts';
import { isSecret, maskText } from './masking.ts';

/** Data as JSON to edit. What must not be shown, or has no JSON form, is a numbered stand-in. */
export interface Draft {
  text: string;
  hasStandIns: boolean;
  /** The edited data, with each stand-in's value back in its place. Throws if that cannot be done. */
  parse(text: string): unknown;
}

const isJsonScalar = (value: unknown): boolean =>
  value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);

export const createDraft = (data: unknown): Draft => {
  // By number and not by position, so that a row that is moved takes its own secret along.
  const originals = new Map<string, unknown>();
  const plainTexts = new Set<string>();
  let hasMasks = false;

  const standIn = (label: string, value: unknown): string => {
    const text = `${label} #${originals.size + 1}`;
    hasMasks ||= label.includes(MASK);
    originals.set(text, value);
    return text;
  };

  const encode = (name: string, value: unknown, ancestors: unknown[]): unknown => {
    if (isSecret(name, value)) return standIn(MASK, value);
    if (typeof value === 'string') {
      const masked = maskText(value);
      if (masked !== value) return standIn(masked, value);
      plainTexts.add(value);
    }
    if (isJsonScalar(value)) return value;
    if (ancestors.includes(value) || !(Array.isArray(value) || isPlain(value)))
      return standIn(`<${typeNameOf(value)}>`, value);
    const path = [...ancestors, value];
    if (Array.isArray(value)) return value.map(item => encode('', item, path));
    return Object.fromEntries(Object.entries(value).map(([field, item]) => [field, encode(field, item, path)]));
  };

  const decode = (_name: string, value: unknown): unknown => {
    if (typeof value !== 'string') return value;
    if (originals.has(value)) return originals.get(value);
    if (hasMasks && value.includes(MASK) && !plainTexts.has(value))
      throw new TypeError(`"${value}" holds a mask. Leave it as it was, or replace the whole value.`);
    return value;
  };

  const text = JSON.stringify(encode('', data, []), undefined, 2);
  return { text, hasStandIns: originals.size > 0, parse: edited => JSON.parse(edited, decode) };
};
