import type { Issue } from '../core/send/result.ts';
import { isNothing, isPlain } from '../core/values/kinds.ts';

interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

interface Verdict {
  readonly value?: unknown;
  readonly issues?: readonly SchemaIssue[] | undefined;
}

/**
 * The part of Standard Schema that is used here. Zod, Valibot and ArkType all have it.
 *
 * @example
 * const Name: StandardSchema<string> = z.string();
 */
export interface StandardSchema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Verdict | Promise<Verdict>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

/**
 * A function throws to refuse a value. It returns the value to use, or nothing to keep the one it got.
 *
 * @example
 * const trimmed: Schema = (text: string) => text.trim();
 */
export type Schema = StandardSchema | { check(value: unknown): unknown }['check'];

export type SchemasByStatus = { [status: number]: Schema; default?: Schema };

export type ResponseSchema = Schema | SchemasByStatus;

export type OutputOf<Given> =
  Given extends StandardSchema<unknown, infer Output>
    ? Output
    : Given extends (value: infer Input) => infer Output
      ? [Awaited<Output>] extends [void]
        ? Input
        : Awaited<Output>
      : unknown;

export type InputOf<Given> =
  Given extends StandardSchema<infer Input, unknown>
    ? Input
    : Given extends (value: infer Input) => unknown
      ? unknown extends Input
        ? OutputOf<Given>
        : Input
      : unknown;

/**
 * Gives a type, and checks nothing at run time.
 *
 * @example
 * endpoint('GET /users', { response: typed<User[]>() });
 */
export const typed = <Value>(): StandardSchema<Value> => ({ '~standard': { validate: value => ({ value }) } });

export const isStandardSchema = (value: unknown): value is StandardSchema => '~standard' in Object(value);

export const isSchema = (value: unknown): value is Schema => typeof value === 'function' || isStandardSchema(value);

type Declarations = Partial<Record<'path' | 'query' | 'body' | 'response' | 'errors', unknown>>;

const byStatus = (name: string, schemas: unknown): [string, unknown][] =>
  isPlain(schemas)
    ? Object.entries(schemas).map(([status, schema]) => [`${name}.${status}`, schema])
    : [[name, schemas]];

/** Throws for anything else that stands where a schema belongs. */
export const checkSchemas = (owner: string, { path, query, body, response, errors }: Declarations): void => {
  if (isSchema(errors))
    throw new TypeError(`${owner}: errors needs a schema for each status, as in { default: schema }.`);
  const schemas = [
    ...Object.entries({ path, query, body }),
    ...(isSchema(response) ? [] : byStatus('response', response)),
    ...byStatus('errors', errors),
  ];
  for (const [name, schema] of schemas) {
    if (isNothing(schema) || isSchema(schema)) continue;
    throw new TypeError(`${owner}: ${name} must be a Standard Schema, a function or typed<T>().`);
  }
};

const judge = async (schema: Schema, value: unknown): Promise<Verdict> => {
  // Asked first, since an ArkType schema is a function too.
  if (isStandardSchema(schema)) return schema['~standard'].validate(value);
  try {
    const output = await schema(value);
    return { value: output === undefined ? value : output };
  } catch (error) {
    const { issues, message = `${error}` } = Object(error) as Verdict & Partial<Error>;
    return { issues: Array.isArray(issues) ? issues : [{ message }] };
  }
};

/** The schema's output, or its issues, whose paths start with the name of the part. */
export const runSchema = async (
  schema: Schema,
  given: unknown,
  part: string,
): Promise<{ value: unknown; issues?: Issue[] }> => {
  const { value, issues } = await judge(schema, given);
  const toIssue = ({ message, path = [] }: SchemaIssue): Issue => ({
    message,
    path: [part, ...Array.from(path, step => (typeof step === 'object' ? step.key : step))],
  });
  return { value, issues: issues && Array.from(issues, toIssue) };
};
