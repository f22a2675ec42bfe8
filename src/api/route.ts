import { isNothing } from '../core/values/kinds.ts';
import type { MethodType } from '../core/wire/request.ts';
import { fillPath, parametersOf } from './path.ts';

/** A verb and a path, such as `GET /users/:id`. */
export type Route = `${MethodType} ${string}`;

type Before<Text extends string, End extends string> = Text extends `${infer Start}${End}${string}` ? Start : Text;

type SegmentAt<Text extends string> = Before<Before<Before<Before<Before<Text, '/'>, '.'>, '-'>, ':'>, '?'>;

type NameAt<Text extends string> = Before<Before<SegmentAt<Text>, '('>, ')'>;

/** The names of a route's parameters. */
export type ParameterOf<Text extends string> = Text extends `${infer Start}:${infer Rest}`
  ? (Start extends `${string}${'/' | '.' | '-'}${'(' | ''}` ? NameAt<Rest> : never) | ParameterOf<Rest>
  : never;

/** The names of those that stand outside parentheses. */
export type RequiredParameterOf<Text extends string> = Text extends `${infer Start}(${string})${infer Rest}`
  ? ParameterOf<Start> | RequiredParameterOf<Rest>
  : ParameterOf<Text>;

export interface ParsedRoute {
  type: MethodType;
  /** As it was written. */
  path: string;
  /** The same with its parameters in braces. */
  template: string;
}

/** A colon anywhere else is text, as in a port or in `/users:search`. */
const PARAMETER = /(?<=[/.-]\(?):([^/.:?()-]+)/g;

/** Parentheses around no parameter are text, as in `/Products(1)`. */
const OPTIONAL_PART = /\(([^()]*\{[^()]*)\)/g;

/** Where an optional part was left out. No route holds a space. */
const GAP = ' ';

/** Whether a parameter stands in parentheses that are nested, or never closed. */
const hasTangledParentheses = (template: string): boolean =>
  /\([^)]*\([^)]*\{/.test(template) || /\([^)]*\{/.test(template.replace(/\([^()]*\)/g, ''));

export const parseRoute = (route: string): ParsedRoute => {
  const [, type, path] = /^(GET|HEAD|OPTIONS|POST|PUT|PATCH|DELETE) +(\S+)$/.exec(route) ?? [];
  if (!path) throw new TypeError(`endpoint: "${route}" is no route. Write a verb and a path, as "GET /users/:id".`);
  const template = path.replace(/[{}]/g, encodeURIComponent).replace(PARAMETER, '{$1}');
  if (hasTangledParentheses(template)) {
    throw new TypeError(`endpoint "${route}": close each optional part before the next, as in "/a(/:b)(/:c)".`);
  }
  return { type: type as MethodType, path, template };
};

/** The URL for these parameters. An optional part that is given none of its own is left out. */
export const fillRoute = ({ template }: ParsedRoute, path: unknown): string => {
  const isGiven = (name: string): boolean => !isNothing(Object(path)[name]);
  const chosen = template
    .replace(OPTIONAL_PART, (_whole, part: string) => (parametersOf(part).some(isGiven) ? part : GAP))
    // A segment that is gone takes its slash along. Two in a row could make a host of what follows them.
    .replace(/\/ +(?=[/?]|$)| /g, '');
  return fillPath(chosen || '/', path);
};
