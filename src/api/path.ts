import { isNothing } from '../core/values/kinds.ts';
import { Fault } from '../core/wire/fault.ts';

/* A template is a path with its parameters in braces, as OpenAPI writes it: `/users/{id}`. */

export type PathValue = string | number | bigint;

const PARAMETER = /\{([^{}]+)\}/g;

export const parametersOf = (template: string): string[] =>
  (template.match(PARAMETER) ?? []).map(braced => braced.slice(1, -1));

/** Throws for a value that would make the URL name something else. */
const escapeValue = (name: string, value: unknown): string => {
  const refusal = (problem: string): Fault => new Fault('request', `the path parameter ${name} ${problem}`);
  if (isNothing(value)) throw refusal('is missing');
  if (/object|function|symbol/.test(typeof value) || Number.isNaN(value)) throw refusal('must be a string or a number');
  const text = `${value as PathValue}`;
  if (/^\.{0,2}$/.test(text)) throw refusal('must not be empty, "." or ".."');
  try {
    return encodeURIComponent(text);
  } catch {
    throw refusal('holds half a character');
  }
};

/** Puts each parameter's value in its place, or the items of an array with commas between them. */
export const fillPath = (template: string, path: unknown): string =>
  template.replace(PARAMETER, (_braced, name: string) => {
    const value: unknown = Object(path)[name];
    return Array.from(Array.isArray(value) && value.length > 0 ? value : [value], item =>
      escapeValue(name, item),
    ).join();
  });
