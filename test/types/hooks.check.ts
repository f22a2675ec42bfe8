import { createClient } from 'reqwell';
import { useCursorPagination, useForm, useRequest, useRequests } from 'reqwell/react';
import { expectTypeOf } from 'vitest';

type User = { id: number; name: string };

const client = createClient();
const getUser = (id: number) => client.Get<User>(`/users/${id}`);
const getCount = () => client.Get<number>('/count');
declare const isAdmin: boolean;

const tuple = useRequests(() => [getUser(1), isAdmin ? getCount() : null]);
expectTypeOf(tuple.data).toEqualTypeOf<[User | undefined, number | undefined]>();
expectTypeOf(tuple.errors.length).toEqualTypeOf<2>();
expectTypeOf(tuple.errors[0]?.status).toEqualTypeOf<number | undefined>();
expectTypeOf(tuple.refresh()).toEqualTypeOf<Promise<void>>();
expectTypeOf(useRequests([getCount(), getUser(1)]).data).toEqualTypeOf<[number | undefined, User | undefined]>();
expectTypeOf(useRequests(() => [1, 2].map(getUser)).data).toEqualTypeOf<(User | undefined)[]>();

const names = useRequests(() => [getUser(1), getUser(2)], { select: user => user.name });
expectTypeOf(names.data).toEqualTypeOf<[string | undefined, string | undefined]>();
// @ts-expect-error It takes methods.
useRequests(() => ['/users/1']);

expectTypeOf(useRequest(() => getUser(1), { track: true, keepPrevious: true }).data).toEqualTypeOf<User | undefined>();

const { reset } = useForm(form => client.Put('/users/1', form), { initialForm: { name: '', age: 0 } });
reset();
reset({ name: 'Ann', age: 30 });
// @ts-expect-error A baseline is a whole form.
reset({ name: 'Ann' });
// @ts-expect-error The fields keep their types.
reset({ name: 'Ann', age: '30' });

const feed = useCursorPagination(
  cursor => client.Get<{ data: User[]; next?: string }>('/feed', { params: { cursor } }),
  {
    next: page => page.next,
    restorePages: true,
    keepPrevious: false,
  },
);
const ann = { id: 1, name: 'Ann' };
expectTypeOf(feed.insert(ann, ann)).toEqualTypeOf<Promise<void>>();
expectTypeOf(feed.remove(0, ann)).toEqualTypeOf<Promise<void>>();
expectTypeOf(feed.replace(ann, -1)).toEqualTypeOf<Promise<void>>();
// @ts-expect-error It takes a row.
void feed.insert({ id: 2 });
// @ts-expect-error It needs a position.
void feed.replace(ann);
