import { createClient, type Failure } from 'reqwell';
import { useStream } from 'reqwell/react';
import { expectTypeOf } from 'vitest';

type Word = { text: string };

const client = createClient();
const ask = (prompt: string) => client.Post<Word>('/chat', { prompt });

const latest = useStream(client.Get<Word>('/feed'), { parse: JSON.parse });
expectTypeOf(latest.data).toEqualTypeOf<Word | undefined>();
expectTypeOf(latest.status).toEqualTypeOf<'idle' | 'connecting' | 'open' | 'closed'>();
expectTypeOf(latest.error).toEqualTypeOf<Failure | undefined>();
expectTypeOf(useStream(client.Get('/feed')).data).toEqualTypeOf<unknown>();
expectTypeOf(useStream(client.Get('/feed'), { parse: Number }).data).toEqualTypeOf<number | undefined>();
expectTypeOf(useStream(client.Get<number>('/feed'), { initialData: 0 }).data).toEqualTypeOf<number>();
expectTypeOf(useStream(client.Get<Word>('/feed'), { initialData: null }).data).toEqualTypeOf<Word | null>();
expectTypeOf(useStream(client.Get<Word[]>('/feed'), { initialData: [] }).data[0]?.text).toEqualTypeOf<
  string | undefined
>();
expectTypeOf(useStream(() => (Math.random() ? ask('Why?') : null)).data).toEqualTypeOf<Word | undefined>();

const answer = useStream(ask, {
  immediate: false,
  parse: JSON.parse,
  until: ({ data }) => data.startsWith('[DONE]'),
  initialData: '',
  reduce: (text, { data }) => text + data.text,
});
expectTypeOf(answer.data).toEqualTypeOf<string>();
expectTypeOf(answer.send('Why?')).toEqualTypeOf<Promise<string>>();
// @ts-expect-error `send` takes the handler's arguments.
void answer.send(1);

answer
  .onMessage(({ data, event, args }) =>
    expectTypeOf([data, event, args] as const).toEqualTypeOf<readonly [Word, string, [prompt: string]]>(),
  )
  .onError(({ error }) => expectTypeOf(error).toEqualTypeOf<Failure>())
  .onClose(({ data }) => expectTypeOf(data).toEqualTypeOf<string>());

const words = useStream(ask, { initialData: (): Word[] => [], reduce: (all, { data }) => [...all, data] });
expectTypeOf(words.data).toEqualTypeOf<Word[]>();

// @ts-expect-error `reduce` gives what `initialData` is.
useStream(ask, { initialData: '', reduce: (_text: string, { data }) => data });
// @ts-expect-error Without `initialData`, the first call of `reduce` has no data.
useStream(ask, { reduce: (text: string, { data }) => text + data.text });
// @ts-expect-error There is no such format.
useStream(ask, { format: 'json' });
// @ts-expect-error It takes a method or a handler.
useStream('/feed');
