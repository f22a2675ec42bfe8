import { createClient, type Failure, type Method } from 'reqwell';
import { defineApi, endpoint, typed } from 'reqwell/api';
import * as react from 'reqwell/react';
import * as solid from 'reqwell/solid';
import * as svelte from 'reqwell/svelte';
import * as vue from 'reqwell/vue';
import { expectTypeOf } from 'vitest';

type User = { id: number };
type Missing = { missing: string };
type Taken = { taken: string };
type Problem = { title: string };

const client = createClient();
const api = defineApi(client, {
  list: endpoint('GET /users', { response: typed<User[]>(), errors: { 404: typed<Missing>() } }),
  get: endpoint('GET /users/:id', { response: typed<User>(), errors: { 404: typed<Missing>() } }),
  create: endpoint('POST /users', {
    response: typed<User>(),
    errors: { 409: typed<Taken>(), default: typed<Problem>() },
  }),
  plain: endpoint('GET /plain', { response: typed<User>() }),
});
const getUser = (id: number) => api.get({ path: { id } });
declare const isNew: boolean;

/** The body of a failure with this status. */
type BodyAt<Failed, Status> = Failed extends { status: infer Own; body: infer Body }
  ? Status extends Own
    ? Body
    : never
  : never;
declare const bodyOf404: <Failed>(error: Failed) => BodyAt<Failed, 404>;

const { error, data, send, update, onError, onComplete } = react.useRequest(getUser);
if (error?.status === 404) expectTypeOf(error.body).toEqualTypeOf<Missing>();
if (error?.kind === 'http' && error.status === 404) expectTypeOf(error.body).toEqualTypeOf<Missing>();
if (error?.status === 500) expectTypeOf(error.body).toBeUnknown();
expectTypeOf(error?.body).toBeUnknown();
expectTypeOf(data).toEqualTypeOf<User | undefined>();
expectTypeOf(send).toEqualTypeOf<(this: void, id: number) => Promise<User>>();
onError(event => event.error.status === 404 && event.error.body.missing);
onComplete(event => event.error?.status === 404 && event.error.body.missing);

const created = react.useRequest(api.create()).error;
if (created?.status === 409) expectTypeOf(created.body).toEqualTypeOf<Taken>();
else if (created?.kind === 'http') expectTypeOf(created.body).toEqualTypeOf<Problem>();
if (created?.status === 500) expectTypeOf(created.body).toEqualTypeOf<Problem>();

// Every hook.
expectTypeOf(bodyOf404(react.useRequest(getUser(1), { initialData: { id: 0 } }).error)).toEqualTypeOf<Missing>();
expectTypeOf(bodyOf404(react.useRequest(isNew ? null : getUser(1)).error)).toEqualTypeOf<Missing>();
expectTypeOf(bodyOf404(react.useRequest(api.get, { immediate: false }).error)).toEqualTypeOf<Missing>();
expectTypeOf(bodyOf404(react.useWatcher(() => (isNew ? null : getUser(1)), []).error)).toEqualTypeOf<Missing>();
expectTypeOf(bodyOf404(react.useAutoRequest(getUser).error)).toEqualTypeOf<Missing>();
expectTypeOf(bodyOf404(react.useSQRequest(getUser).error)).toEqualTypeOf<Missing>();
expectTypeOf(bodyOf404(react.useRetriableRequest(getUser).error)).toEqualTypeOf<Missing>();
expectTypeOf(bodyOf404(react.useSuspenseRequest(getUser(1)).error)).toEqualTypeOf<Missing>();
expectTypeOf(
  bodyOf404(react.useForm(form => getUser(form.id), { initialForm: { id: 1 } }).error),
).toEqualTypeOf<Missing>();
expectTypeOf(bodyOf404(react.usePagination(page => api.list({ query: { page } })).error)).toEqualTypeOf<Missing>();
expectTypeOf(
  bodyOf404(react.useCursorPagination(() => api.list(), { next: rows => rows[0]?.id }).error),
).toEqualTypeOf<Missing>();
expectTypeOf(bodyOf404(react.useFetcher<typeof getUser>().error)).toEqualTypeOf<Missing>();
expectTypeOf(bodyOf404(react.useCaptcha(getUser).error)).toEqualTypeOf<Missing>();
expectTypeOf(bodyOf404(react.useStream(getUser).error)).toEqualTypeOf<Missing>();
expectTypeOf(
  bodyOf404(react.useUploader(({ file }) => getUser(file.size)).fileList[0]?.error),
).toEqualTypeOf<Missing>();
expectTypeOf(
  bodyOf404(react.useUploader(files => getUser(files.length), { mode: 'batch' }).error),
).toEqualTypeOf<Missing>();
const several = react.useRequests([getUser(1), api.plain(), isNew ? api.list() : null]);
expectTypeOf(bodyOf404(several.errors[0])).toEqualTypeOf<Missing>();
expectTypeOf(several.errors[1]).toEqualTypeOf<Failure | undefined>();
expectTypeOf(bodyOf404(several.errors[2])).toEqualTypeOf<Missing>();
if (several.error?.status === 404) expectTypeOf(several.error.body).toBeUnknown();
expectTypeOf(bodyOf404(react.useRequests(() => [1, 2].map(getUser)).error)).toEqualTypeOf<Missing>();
react
  .useRetriableRequest(getUser, { retry: failure => failure.status === 404 && failure.body.missing === '' })
  .onFail(event => event.error.status === 404 && event.error.body.missing);
react.usePagination(() => api.list()).onFetchError(event => event.error.status === 404 && event.error.body.missing);
react.useSQRequest(getUser).onFallback(event => event.error.status === 404 && event.error.body.missing);

// Every framework.
expectTypeOf(bodyOf404(vue.useRequest(getUser).error.value)).toEqualTypeOf<Missing>();
expectTypeOf(bodyOf404(solid.useRequest(getUser).error())).toEqualTypeOf<Missing>();
svelte.useRequest(getUser).error.subscribe(failure => failure?.status === 404 && failure.body.missing);

// A choice between methods has the failures of both.
for (const { error: either } of [
  react.useRequest(() => (isNew ? api.create() : getUser(1))),
  react.useRequest(isNew ? api.create() : getUser(1)),
  react.useForm(() => (isNew ? api.create() : getUser(1))),
]) {
  if (either?.status === 404) expectTypeOf(either.body).toEqualTypeOf<Missing | Problem>();
  if (either?.status === 409) expectTypeOf(either.body).toBeUnknown();
}

// Code that knows nothing of declared errors.
declare const failure: Failure;
expectTypeOf(error).toExtend<Failure | undefined>();
update({ error: failure });
update({ error: new Error() });
onError((event: { error: Failure }) => event.error.issues);
void [error?.status === 0, error?.status === 200, error?.status === 999, error?.issues, error?.message];
void (error?.kind === 'validation' && error.status === 404 && error.source);
expectTypeOf(react.useRequest(client.Get('/')).error).toEqualTypeOf<Failure | undefined>();
expectTypeOf(react.useRequest(api.plain()).error).toEqualTypeOf<Failure | undefined>();
expectTypeOf(react.useRequest(null).error).toEqualTypeOf<Failure | undefined>();
expectTypeOf(react.useFetcher().error).toEqualTypeOf<Failure | undefined>();
expectTypeOf(react.useRequest<User>(getUser(1)).error).toEqualTypeOf<Failure | undefined>();
expectTypeOf(react.useRequest<User, [number], number>(getUser, { select: user => user.id }).data).toEqualTypeOf<
  number | undefined
>();
void react.useRequest(api.get, { immediate: false }).send({ path: { id: 1 }, transform: user => user.id });
expectTypeOf(react.usePagination<User[], [], User>(() => api.list()).data).toEqualTypeOf<User[]>();
expectTypeOf(react.useForm<User, User>(form => getUser(form.id)).form).toEqualTypeOf<User>();
expectTypeOf(react.useSuspenseRequest<User>(getUser(1)).data).toEqualTypeOf<User>();
export const untyped: ReturnType<typeof react.useRequest<User, [id: number]>> = react.useRequest(getUser);
export const useWrapped = <Data>(method: Method<Data>): [Data | undefined, Failure | undefined, number | undefined] => {
  const result = react.useRequest(method);
  return [result.data, result.error, result.error?.status];
};
export const useAny = <Sent extends Method<User>>(method: Sent): Failure | undefined => react.useRequest(method).error;
export const useHandler = <Data, Args extends unknown[]>(
  handler: (...args: Args) => Method<Data>,
): Failure | undefined => react.useRequest(handler).error;
// @ts-expect-error It takes a method.
react.useRequest('/users');
// @ts-expect-error It takes a function that gives a method.
react.useRequest(() => 1);
