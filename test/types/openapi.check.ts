import { createClient, type Method } from 'reqwell';
import { match } from 'reqwell/api';
import { openApi, type OpenApi } from 'reqwell/openapi';
import { useRequest, useStream } from 'reqwell/react';
import { expectTypeOf } from 'vitest';
import type { components, paths } from '../fixtures/openapi/shop.ts';

type Pet = components['schemas']['Pet'];

const client = createClient();
const api = openApi<paths>(client, { timeout: 5000, hitSource: 'POST /login', queryStyle: { explode: false } });
const path = { petId: 1 };
const body = { name: 'Rex' };
declare const photo: File;

// Data.
expectTypeOf(await api.Get('/pets')).toEqualTypeOf<Pet[]>();
expectTypeOf(await api.Get('/pets/{petId}', { path })).toEqualTypeOf<Pet>();
expectTypeOf(await api.Post('/pets', { body })).toEqualTypeOf<Pet>();
expectTypeOf(await api.Put('/pets/{petId}', { path, body, headers: { 'If-Match': '1' } })).toEqualTypeOf<
  Pet | undefined
>();
expectTypeOf(await api.Delete('/pets/{petId}', { path })).toEqualTypeOf<undefined>();
expectTypeOf(await api.Head('/pets/{petId}', { path })).toEqualTypeOf<undefined>();
expectTypeOf(await api.Put('/pets/{petId}/name', { path, body: 'Rex' })).toEqualTypeOf<Pet>();
expectTypeOf(await api.Get('/pets/{petId}/portrait', { path })).toEqualTypeOf<Blob>();
expectTypeOf(await api.Get('/owners/{name}', { path: { name: 'Ada' } })).toEqualTypeOf<unknown>();
expectTypeOf(await api.Get('/pets', { transform: pets => pets.length, cacheFor: 10 })).toEqualTypeOf<number>();
expectTypeOf(await api.Get('/pets', { responseType: 'response' })).toEqualTypeOf<Response>();
expectTypeOf(await api.Get('/pets', { responseType: 'blob', transform: blob => blob.size })).toEqualTypeOf<number>();
// @ts-expect-error: the data's type comes from the document
void (api.Get('/pets') satisfies Method<string>);

// Routes.
// @ts-expect-error: no such route
void api.Get('/pet');
// @ts-expect-error: not with this verb
void api.Delete('/pets');
// @ts-expect-error: a filled route
void api.Get(`/pets/${path.petId}`);
// @ts-expect-error: any text
void api.Get(body.name);
// @ts-expect-error: the document has no OPTIONS
void api.Options('/pets');

// Parameters.
void api.Get('/pets', { query: { status: 'sold' }, headers: new Headers() });
void api.Get('/search', {
  query: { text: '', ids: [1, 2] },
  queryStyle: { byName: { ids: { style: 'pipeDelimited' } } },
});
// @ts-expect-error: a missing argument
void api.Get('/pets/{petId}');
// @ts-expect-error: a missing path
void api.Get('/pets/{petId}', {});
// @ts-expect-error: a parameter of another type
void api.Get('/pets/{petId}', { path: { petId: '1' } });
// @ts-expect-error: a parameter that only the route has
void api.Get('/owners/{name}');
// @ts-expect-error: a path that it does not have
void api.Get('/pets', { path });
// @ts-expect-error: a missing query
void api.Get('/search');
// @ts-expect-error: a value outside the enum
void api.Get('/pets', { query: { status: 'lost' } });
// @ts-expect-error: a misspelt parameter
void api.Get('/search', { query: { text: '', id: [1] } });
// @ts-expect-error: a query that it does not have
void api.Post('/pets', { body, query: { a: 1 } });
// @ts-expect-error: a misspelt option
void api.Get('/pets', { timeOut: 1 });
// @ts-expect-error: no such style
void api.Get('/pets', { queryStyle: { style: 'comma' } });

// Headers.
void api.Put('/pets/{petId}', { path, body, headers: { 'If-Match': '1', 'X-Other': 1 } });
// @ts-expect-error: a missing header
void api.Put('/pets/{petId}', { path, body });
const supplied: OpenApi<paths, 'If-Match' | 'Content-Type'> = openApi<paths, 'If-Match' | 'Content-Type'>(client);
void [supplied.Put('/pets/{petId}', { path, body }), supplied.Post('/login', { body: { user: 'ada' } })];
// @ts-expect-error: a supplied header keeps its type
void supplied.Put('/pets/{petId}', { path, body, headers: { 'If-Match': 1 } });

// Bodies.
const multipart = { 'Content-Type': 'multipart/form-data' } as const;
const form = { 'Content-Type': 'application/x-www-form-urlencoded' } as const;
void api.Delete('/pets/{petId}', { path, body: { why: 'sold' } });
void api.Post('/pets/{petId}/photos', { path, headers: multipart, body: { photo, others: [photo], size: 'small' } });
void api.Post('/pets/{petId}/photos', { path, headers: multipart, body: new FormData() });
void api.Put('/pets/{petId}/portrait', { path, body: photo });
void api.Put('/pets/{petId}', {
  path,
  body: '<pet/>',
  headers: { 'If-Match': '1', 'Content-Type': 'application/xml' },
});
expectTypeOf(await api.Post('/login', { headers: form, body: { user: 'ada' } })).toEqualTypeOf<string>();
expectTypeOf(
  await api.Patch('/pets/{petId}', { path, body, headers: { 'Content-Type': 'application/merge-patch+json' } }),
).toEqualTypeOf<Pet>();
// @ts-expect-error: a missing body
void api.Post('/pets');
// @ts-expect-error: a missing field
void api.Post('/pets', { body: {} });
// @ts-expect-error: a misspelt field
void api.Post('/pets', { body: { name: '', nmae: '' } });
// @ts-expect-error: an optional body keeps its type
void api.Delete('/pets/{petId}', { path, body: { why: 1 } });
// @ts-expect-error: a body on GET
void api.Get('/pets', { body });
// @ts-expect-error: a file in JSON
void api.Post('/pets', { body: { name: photo } });
// @ts-expect-error: a file for an enum
void api.Post('/pets/{petId}/photos', { path, headers: multipart, body: { photo, size: photo } });
// @ts-expect-error: it would go as JSON
void api.Post('/login', { body: { user: 'ada' } });
// @ts-expect-error: another media type
void api.Post('/login', { headers: multipart, body: { user: 'ada' } });
// @ts-expect-error: nothing writes an object as XML
void api.Put('/pets/{petId}', { path, body, headers: { 'If-Match': '1', 'Content-Type': 'application/xml' } });

// hitSource.
void api.Get('/pets', { hitSource: 'POST /pets' });
void api.Get('/pets', {
  hitSource: ['PATCH /pets/{petId}', 'DELETE /pets/{petId}', /^PUT /, api.Post('/pets', { body })],
});
// @ts-expect-error: a misspelt route
void api.Get('/pets', { hitSource: 'POST /pet' });
// @ts-expect-error: in a list too
void api.Get('/pets', { hitSource: ['POST /pets', 'PUT /pets'] });
// @ts-expect-error: a read
void api.Get('/pets', { hitSource: 'GET /search' });
// @ts-expect-error: in the defaults too
openApi<paths>(client, { hitSource: 'POST /pet' });

// Errors.
const { error } = useRequest(api.Get('/pets/{petId}', { path }));
if (error?.status === 404) expectTypeOf(error.body).toEqualTypeOf<{ reason: string }>();
if (error?.status === 410) expectTypeOf(error.body).toBeUnknown();
if (error?.status === 429) expectTypeOf(error.body).toEqualTypeOf<{ title: string }>();
if (error?.status === 500) expectTypeOf(error.body).toEqualTypeOf<string>();

const outcome = match(await api.Post('/pets', { body }).result(), {
  ok: pet => pet.id,
  422: failure => failure.body.field,
  error: () => null,
});
expectTypeOf(outcome).toEqualTypeOf<number | string | null>();

// A route that streams leaves the type of its messages to `parse`.
type Streaming<Media extends string> = { get: { responses: { 200: { content: Record<Media, string> } } } };
const feeds = openApi<{ '/sse': Streaming<'text/event-stream'>; '/lines': Streaming<'application/x-ndjson'> }>(client);
expectTypeOf(useStream(feeds.Get('/sse'), { parse: Number }).data).toEqualTypeOf<number | undefined>();
expectTypeOf(useStream(feeds.Get('/lines')).data).toEqualTypeOf<unknown>();
