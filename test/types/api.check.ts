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

match(result, { ok: String, 202: (user, { status }) => user.id + (status ?? 0), error: String });

const more = defineApi(client, {
  user: endpoint('GET /users/(:id)', { response: User }),
  file: endpoint('GET /Drives(1)/:folder(/:name.:type)/raw(.:format)'),
  raw: endpoint('GET /raw', { response: User, responseType: 'response', baseURL: '/other' }),
  bytes: endpoint('GET /bytes', { responseType: 'blob' }),
  lines: endpoint('GET /lines', { response: typed<ReadableStream<Uint8Array<ArrayBuffer>>>(), responseType: 'stream' }),
  tag: endpoint('GET /tag', { response: (raw: Response) => raw.headers.get('etag'), responseType: 'response' }),
});

void [more.user(), more.user({ path: {} }), more.user({ path: { id: 1 } }), more.user({ path: { id: undefined } })];
void [more.file({ path: { folder: 'a' } }), more.file({ path: { folder: 'a', name: 'b', type: 'c', format: 'd' } })];
// @ts-expect-error: the folder is not optional
void more.file({ path: { name: 'b', type: 'c' } });
// @ts-expect-error: the parenthesis is no part of the name
void more.user({ path: { 'id)': 1 } });

expectTypeOf(await more.user({ responseType: 'response' })).toEqualTypeOf<Response>();
expectTypeOf(await more.user({ responseType: 'blob', transform: blob => blob.size })).toEqualTypeOf<number>();
expectTypeOf(await more.user({ responseType: 'json' })).toEqualTypeOf<User>();
expectTypeOf(await more.user<string>({ responseType: 'text' })).toEqualTypeOf<string>();
expectTypeOf(await more.raw()).toEqualTypeOf<Response>();
expectTypeOf(await more.bytes()).toEqualTypeOf<Blob>();
expectTypeOf(await more.lines()).toEqualTypeOf<ReadableStream<Uint8Array<ArrayBuffer>>>();
expectTypeOf(await more.tag()).toEqualTypeOf<string | null>();

const Named = z.object({ name: z.string() });
expectTypeOf(await more.user({ response: Named })).toEqualTypeOf<{ name: string }>();
expectTypeOf(await more.user({ response: Named, transform: user => user.name })).toEqualTypeOf<string>();
expectTypeOf(await more.user({ response: { 200: Named, 204: z.null() } })).toEqualTypeOf<{ name: string } | null>();
expectTypeOf(await more.user({ response: (body: unknown) => `${body}` })).toEqualTypeOf<string>();
// @ts-expect-error: no schema
void more.user({ response: 'json' });

const signed = defineApi(
  client,
  { me: endpoint('GET /me'), save: endpoint('PUT /me', { headers: z.object({ 'if-match': z.string() }) }) },
  { headers: z.object({ tenant: z.string() }) },
);
void [signed.me({ headers: { tenant: 'a' } }), signed.save({ headers: { tenant: 'a', 'if-match': 'b' } })];
// @ts-expect-error: the defaults need a header
void signed.me();
// @ts-expect-error: so they do beside the endpoint's
void signed.save({ headers: { 'if-match': 'b' } });
