import { type } from 'arktype';
import { createClient, type Method } from 'reqwell';
import { defineApi, endpoint, match, typed, type InferData, type InferError, type InferInput } from 'reqwell/api';
import { optimistic } from 'reqwell/plugins';
import { useRequest, useSuspenseRequest } from 'reqwell/react';
import * as v from 'valibot';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';

declare module 'reqwell' {
  interface Meta {
    toast?: string;
  }
}

type User = { id: number };
const User = z.object({ id: z.string().transform(Number) });
const client = createClient();

const api = defineApi(
  client,
  {
    users: {
      list: endpoint('GET /users', { query: z.object({ page: z.number().default(1) }), response: z.array(User) }),
      search: endpoint('GET /search', {
        cacheFor: { mode: 'restore' },
        query: type({ text: 'string' }),
        response: typed<User[]>(),
      }),
      get: endpoint('GET /users/:id', { response: User, errors: { 404: v.object({ missing: v.string() }) } }),
      create: endpoint('POST /users', {
        body: v.object({ name: v.string() }),
        response: { 200: User, 204: z.undefined() },
      }),
    },
    file: endpoint('GET http://localhost:80/:owner/:name.:type:copy', { response: async (body: unknown) => `${body}` }),
  },
  { errors: { default: typed<{ title: string }>() } },
);

expectTypeOf(await api.users.list()).toEqualTypeOf<User[]>();
expectTypeOf(await api.users.list({ transform: users => users.length })).toEqualTypeOf<number>();
expectTypeOf(await api.users.create({ body: { name: '' } })).toEqualTypeOf<User | undefined>();
expectTypeOf(await api.file({ path: { owner: 1, name: '', type: '' } })).toEqualTypeOf<string>();
expectTypeOf(useRequest(api.users.get({ path: { id: 1 } })).data).toEqualTypeOf<User | undefined>();
expectTypeOf(useSuspenseRequest(api.users.list()).data).toEqualTypeOf<User[]>();
expectTypeOf<InferData<typeof api.users.get>>().toEqualTypeOf<User>();
expectTypeOf<InferInput<typeof api.users.create>['body']>().toEqualTypeOf<{ name: string }>();
expectTypeOf<Extract<InferError<typeof api.users.get>, { status: 404 }>['body']>().toEqualTypeOf<{ missing: string }>();
optimistic(api.users.list(), users => [...users, { id: 1 }]);

// @ts-expect-error: a body on GET
endpoint('GET /users', { body: User });
// @ts-expect-error: a misspelt field
endpoint('GET /users', { response: User, hitsource: 'a' });
// @ts-expect-error: no verb
endpoint('/users');
// @ts-expect-error: a body on GET
void api.users.list({ body: {} });
// @ts-expect-error: a missing argument
void api.users.get();
// @ts-expect-error: another parameter
void api.users.get({ path: { name: 1 } });
// @ts-expect-error: a missing query
void api.users.search({});
// @ts-expect-error: a missing body
void api.users.create();
// @ts-expect-error: a wrong field
void api.users.list({ query: { page: '1' } });
// @ts-expect-error: an unknown endpoint
void api.users.remove;
// @ts-expect-error: the data's type comes from the schema
void (api.users.list() satisfies Method<string>);
// @ts-expect-error: meta is typed by the app
void client.Get('/', { meta: { toast: 1 } });
// @ts-expect-error: the updater keeps the type
optimistic(api.users.list(), users => users.length);

const result = await api.users.get({ path: { id: 1 } }).result();

const outcome = match(result, {
  ok: user => user.id,
  404: ({ body }) => body.missing,
  500: ({ body }) => body.title,
  error: () => null,
});
expectTypeOf(outcome).toEqualTypeOf<number | string | null>();
const rest = { network: String, timeout: String, abort: String, decode: String, request: String };
match(result, { ok: String, http: error => error.status, validation: error => error.issues, ...rest });
// @ts-expect-error: validation is not handled
match(result, { ok: String, http: String, ...rest });
// @ts-expect-error: ok is not handled
match(result, { error: String });

if (result.ok) expectTypeOf(result.data).toEqualTypeOf<User>();
else if (result.error.kind === 'http') {
  if (result.error.status === 404) expectTypeOf(result.error.body).toEqualTypeOf<{ missing: string }>();
  else expectTypeOf(result.error.body).toEqualTypeOf<{ title: string }>();
}
