import { createClient } from 'reqwell';
import { stream, type StreamMessage } from 'reqwell/stream';
import { expectTypeOf } from 'vitest';

type Messages<Data> = AsyncIterable<StreamMessage<Data>>;

const client = createClient();

expectTypeOf(stream(client.Get('/feed'))).toEqualTypeOf<Messages<unknown>>();
expectTypeOf(stream(client.Get<string>('/feed'))).toEqualTypeOf<Messages<string>>();
expectTypeOf(stream(client.Get<Date>('/feed'), { parse: JSON.parse })).toEqualTypeOf<Messages<Date>>();
expectTypeOf(stream(client.Get('/feed'), { parse: Number })).toEqualTypeOf<Messages<number>>();
expectTypeOf(stream(client.Get('/feed'), { parse: async text => [text] })).toEqualTypeOf<Messages<string[]>>();
expectTypeOf(stream(client.Get('/feed', { transform: Boolean }), { parse: Number })).toEqualTypeOf<Messages<boolean>>();

stream(client.Get<number>('/feed'), { parse: Number, until: ({ data }) => data.startsWith('[DONE]') });

// @ts-expect-error There is no such format.
stream(client.Get('/feed'), { format: 'json' });
// @ts-expect-error It takes a method.
stream('/feed');
