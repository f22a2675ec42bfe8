import { RequestError, toMethodError } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import type { Issue, ValidationError } from '../core/send/result.ts';
import { copy } from '../core/values/copy.ts';
import { hasOwn, isPlain, typeNameOf, type Fields } from '../core/values/kinds.ts';
import type { ErrorDetails } from '../core/wire/fault.ts';
import { headerIn, mergeHeaders, type HeadersInput } from '../core/wire/headers.ts';
import { isStreamed } from '../core/wire/read-body.ts';
import { mergeParams } from '../core/wire/url.ts';
import { ownParamsOf } from '../credentials/own-parts.ts';
import { fillRoute, type ParsedRoute } from './route.ts';
import {
  isSchema,
  isStandardSchema,
  runSchema,
  type ResponseSchema,
  type Schema,
  type SchemasByStatus,
} from './schema.ts';

const PARTS = ['path', 'query', 'headers', 'body'] as const;

/** The headers may have two: that of the API and that of the endpoint. */
export type RequestSchemas = Record<(typeof PARTS)[number], Schema[]>;

const ISSUES_IN_MESSAGE = 3;

const validationError = (
  source: ValidationError['source'],
  method: Method,
  issues: Issue[],
  details?: ErrorDetails,
): RequestError => {
  const named = issues
    .slice(0, ISSUES_IN_MESSAGE)
    .map(({ path, message }) => `${path.map(String).join('.')}: ${message}`);
  if (issues.length > named.length) named.push(`and ${issues.length - named.length} more`);
  const error = new RequestError('validation', method, `invalid ${source}. ${named.join('; ')}`, details);
  return Object.assign(error, { source, issues });
};

const valueAt = (root: unknown, path: PropertyKey[]): unknown => path.reduce((part, step) => Object(part)[step], root);

/** The params without those that only the client has, which a schema would drop or refuse. */
const queryOfCall = (outgoing: Method, given: unknown): unknown => {
  const { params } = outgoing.config;
  const defaults = outgoing.client.options.params;
  if (!isPlain(params) || !isPlain(defaults)) return ownParamsOf(outgoing);
  const isOwn = (name: string): boolean => !hasOwn(defaults, name) || Object(given)[name] !== undefined;
  return Object.fromEntries(Object.entries(params).filter(([name]) => isOwn(name)));
};

/** A schema knows one spelling of a name. If it has put its default for a header that was given in another, it runs again on its own. */
const runOnHeaders = async (schema: Schema, input: unknown): ReturnType<typeof runSchema> => {
  const verdict = await runSchema(schema, input, 'headers');
  if (!isPlain(verdict.value)) return verdict;
  const overlooked = Object.entries(verdict.value).filter(([name]) => !hasOwn(Object(input), name));
  if (overlooked.length === 0) return verdict;
  const given = mergeHeaders(input as HeadersInput);
  const respelt = overlooked.flatMap(([name, output]) => {
    const value = headerIn(given, name.toLowerCase());
    return value === undefined || value === output ? [] : [[name, value]];
  });
  if (respelt.length === 0) return verdict;
  return runSchema(schema, { ...(isPlain(input) ? input : given), ...Object.fromEntries(respelt) }, 'headers');
};

/**
 * Puts the schemas' output in place of what the call was given, or throws with the issues of all its parts.
 * A part whose only issues are with exempt values stays as it was given.
 */
export const checkRequest = async (
  outgoing: Method,
  route: ParsedRoute,
  schemas: RequestSchemas,
  given: { path?: unknown; query?: unknown; headers?: unknown },
  isExempt?: (value: unknown) => boolean,
): Promise<void> => {
  const { config } = outgoing;
  const query = queryOfCall(outgoing, given.query);
  const inputs = { path: given.path ?? {}, query, headers: given.headers ?? {}, body: outgoing.data };
  const outputs: Fields = { ...inputs };
  const headers: unknown[] = [];
  const issues: Issue[] = [];
  for (const part of PARTS) {
    for (const schema of schemas[part]) {
      const verdict = await (part === 'headers'
        ? runOnHeaders(schema, inputs.headers)
        : runSchema(schema, inputs[part], part));
      if (verdict.issues) issues.push(...verdict.issues.filter(({ path }) => !isExempt?.(valueAt(inputs, path))));
      else if (part === 'headers') headers.push(verdict.value);
      else outputs[part] = verdict.value;
    }
  }
  if (issues.length) throw validationError('request', outgoing, issues);

  try {
    outgoing.url = fillRoute(route, outputs.path);
  } catch (fault) {
    throw toMethodError(outgoing, fault);
  }
  outgoing.data = outputs.body;
  if (schemas.query.length > 0)
    config.params = (mergeParams(copy(outgoing.client.options.params), outputs.query) ?? {}) as Fields;
  config.ownHeaders = mergeHeaders(config.ownHeaders, ...(headers as HeadersInput[]));
  config.headers = mergeHeaders(config.headers, ...(headers as HeadersInput[]));
};

const checkBody = async (schema: Schema, method: Method, details: ErrorDetails): Promise<unknown> => {
  const { value, issues } = await runSchema(schema, details.body, 'body');
  if (issues) throw validationError('response', method, issues, details);
  return value;
};

/** Not so for the messages that `stream()` has read from such a body. An empty stream is `null`. */
const isUnread = ({ config }: Method, body: unknown): boolean =>
  isStreamed(config) && /Response|Stream|Null/.test(typeNameOf(body));

export const checkResponse = (response: ResponseSchema, method: Method, details: ErrorDetails): unknown => {
  // An adapter that is not fetch tells no status.
  const { status = 200 } = details;
  const schema = isSchema(response) ? response : (response[status] ?? response.default);
  // It describes a decoded body. Only a function can do anything with one that is still to be read.
  if (isStandardSchema(schema) && isUnread(method, details.body)) return details.body;
  if (schema) return checkBody(schema, method, details);
  const issue = { path: ['status'], message: `expected ${Object.keys(response).join(' or ')}, not ${status}` };
  throw validationError('response', method, [issue], details);
};

/** The error, with its body as the schema for its status gives it. A body that does not fit is not the declared error. */
export const checkError = async (error: RequestError, errors: SchemasByStatus): Promise<unknown> => {
  const { kind, method, status = 0, headers, body } = error;
  const schema = kind === 'http' && (errors[status] ?? errors.default);
  if (!schema) return error;
  return checkBody(schema, method, { status, headers, body, cause: error }).then(
    checked => Object.assign(error, { body: checked }),
    (failure: unknown) => failure,
  );
};
