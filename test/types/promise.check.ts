import { createClient } from 'reqwell';

const method = createClient().Get<number>('/count');

// As Nuxt's `useAsyncData` and others ask for.
method satisfies Promise<number>;
// @ts-expect-error Its data keeps its type.
method satisfies Promise<string>;
