import { createClient, type Plugin } from 'reqwell';
import { autoRefresh, invalidateByPath, records } from 'reqwell/plugins';
import { expectTypeOf } from 'vitest';

expectTypeOf(invalidateByPath()).toEqualTypeOf<Plugin>();
invalidateByPath({ paths: ({ type }, own) => (type === 'DELETE' ? [...own, '/stats'] : undefined) });
// @ts-expect-error It gives a list.
invalidateByPath({ paths: () => '/stats' });
// @ts-expect-error It gives them at once.
invalidateByPath({ paths: async (_method, own) => own });

expectTypeOf(records({ identify: () => undefined })).toEqualTypeOf<Plugin>();
records({ identify: ({ type, id }) => typeof type === 'string' && typeof id === 'number' && `${type}:${id}` });
records({ identify: ({ uuid }) => (typeof uuid === 'string' ? uuid : null) });
records({ identify: ({ id }, { url }) => url.startsWith('/users') && typeof id === 'number' && id });
// @ts-expect-error It needs `identify`.
records({});
// @ts-expect-error An identity is a string or a number.
records({ identify: object => object });
// @ts-expect-error It gives it at once.
records({ identify: async () => 'user:1' });

expectTypeOf(autoRefresh()).toEqualTypeOf<Plugin>();
autoRefresh({ focus: false, network: true, olderThan: 30_000 });
// @ts-expect-error It is a number of ms.
autoRefresh({ olderThan: '30s' });

const client = createClient({ plugins: [invalidateByPath(), autoRefresh()] });
void client.Get('/draft', { meta: { autoRefresh: false } });
// @ts-expect-error It is a flag.
void client.Get('/draft', { meta: { autoRefresh: 'never' } });
