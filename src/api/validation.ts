import { RequestError } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import type { Issue, ValidationError } from '../core/send/result.ts';
import { copy } from '../core/values/copy.ts';
import { hasOwn, isPlain, type Fields } from '../core/values/kinds.ts';
import type { ErrorDetails } from '../core/wire/fault.ts';
import { mergeHeaders } from '../core/wire/headers.ts';
import { mergeParams } from '../core/wire/url.ts';
import { ownParamsOf } from '../credentials/own-parts.ts';
import { fillForSending } from './route.ts';
import { isSchema, runSchema, type Schema } from './schema.ts';
import type { EndpointSpec, SchemasByStatus } from './types.ts';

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

/**
 * Puts the schemas' output in place of what the call was given, or throws with the issues of all its parts.
 * A part whose only issues are with exempt values stays as it was given.
 */
export const checkRequest = async (
  outgoing: Method,
  template: string,
  spec: EndpointSpec,
  given: { path?: unknown; query?: unknown; headers?: unknown },
  isExempt?: (value: unknown) => boolean,
): Promise<void> => {
  const { config } = outgoing;
  const query = queryOfCall(outgoing, given.query);
  const parts = { path: given.path ?? {}, query, headers: given.headers ?? {}, body: outgoing.data };
  const issues: Issue[] = [];
  for (const part of ['path', 'query', 'headers', 'body'] as const) {
    const schema = spec[part];
    if (!isSchema(schema)) continue;
    const verdict = await runSchema(schema, parts[part], part);
    if (verdict.issues) issues.push(...verdict.issues.filter(({ path }) => !isExempt?.(valueAt(parts, path))));
    else parts[part] = verdict.value as never;
  }
  if (issues.length) throw validationError('request', outgoing, issues);

  outgoing.url = fillForSending(template, parts.path, outgoing);
  outgoing.data = parts.body;
  if (isSchema(spec.query))
    config.params = (mergeParams(copy(outgoing.client.options.params), parts.query) ?? {}) as Fields;
  config.ownHeaders = mergeHeaders(config.ownHeaders, parts.headers as Record<string, string>);
  config.headers = mergeHeaders(config.headers, parts.headers as Record<string, string>);
};

const checkBody = async (schema: Schema, method: Method, details: ErrorDetails): Promise<unknown> => {
  const { value, issues } = await runSchema(schema, details.body, 'body');
  if (issues) throw validationError('response', method, issues, details);
  return value;
};

export const checkResponse = (response: Schema | SchemasByStatus, method: Method, details: ErrorDetails): unknown => {
  // An adapter that is not fetch tells no status.
  const { status = 200 } = details;
  const schema = isSchema(response) ? response : (response[status] ?? response.default);
  if (schema) return checkBody(schema, method, details);
  const issue = { path: ['status'], message: `expected ${Object.keys(response).join(' or ')}, not ${status}` };
  throw validationError('response', method, [issue], details);
};

/** The error, with its body as the schema for its status gives it. A body that does not fit is not the declared error. */
export const checkError = async (error: RequestError, errors: SchemasByStatus): Promise<unknown> => {
  const { kind, method, status, headers, body } = error;
  const schema = kind === 'http' && (errors[status!] ?? errors.default);
  if (!schema) return error;
  return checkBody(schema, method, { status, headers, body, cause: error }).then(
    checked => Object.assign(error, { body: checked }),
    (failure: unknown) => failure,
  );
};
