import { RequestError } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import type { MethodType } from '../core/wire/request.ts';

/** A verb and a path, such as `GET /users/:id`. */
export type Route = `${MethodType} ${string}`;

type Before<Text extends string, End extends string> = Text extends `${infer Start}${End}${string}` ? Start : Text;

type NameAt<Text extends string> = Before<Before<Before<Before<Before<Text, '/'>, '.'>, '-'>, ':'>, '?'>;

/** The names of a route's parameters. */
export type ParameterOf<Text extends string> = Text extends `${infer Start}:${infer Rest}`
  ? (Start extends `${string}${'/' | '.' | '-'}` ? NameAt<Rest> : never) | ParameterOf<Rest>
  : never;

/** A colon anywhere else is text, as in a port or in `/users:search`. */
const PARAMETER = /(?<=[/.-]):([^/.:?-]+)/g;

export const parseRoute = (route: string): { type: MethodType; template: string } => {
  const [, type, template] = /^(GET|HEAD|OPTIONS|POST|PUT|PATCH|DELETE) +(\S+)$/.exec(route) ?? [];
  if (!template) throw new TypeError(`endpoint: "${route}" is no route. Write a verb and a path, as "GET /users/:id".`);
  return { type: type as MethodType, template };
};

export const parametersOf = (template: string): string[] =>
  Array.from(template.matchAll(PARAMETER), match => match[1]!);

/** Throws for a value that would make the URL name something else. */
const toSegment = (path: unknown, name: string): string => {
  const value: unknown = Object(path)[name];
  if (value === undefined || value === null) throw new TypeError(`the path parameter ${name} is missing`);
  if (typeof value === 'object' || typeof value === 'function' || Number.isNaN(value)) {
    throw new TypeError(`the path parameter ${name} must be a string or a number`);
  }
  const text = `${value as string}`;
  if (/^\.{0,2}$/.test(text)) throw new TypeError(`the path parameter ${name} must not be empty, "." or ".."`);
  return encodeURIComponent(text);
};

const fill = (template: string, path: unknown): string =>
  template.replace(PARAMETER, (_match, name: string) => toSegment(path, name));

/** The URL, unless the parameters are unfit. Making a method never throws: sending it does. */
export const tryToFill = (template: string, path: unknown): string | undefined => {
  try {
    return fill(template, path);
  } catch {
    return undefined;
  }
};

export const fillForSending = (template: string, path: unknown, method: Method): string => {
  try {
    return fill(template, path);
  } catch (error) {
    throw new RequestError('request', method, `${error}`, { cause: error });
  }
};
