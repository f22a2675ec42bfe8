import { createClient } from 'reqwell';
import { useCaptcha } from 'reqwell/react';
import { expectTypeOf } from 'vitest';

type Sent = { id: string };

const client = createClient();
const sendCode = (phone: string) => client.Post<Sent>('/codes', { phone });

const code = useCaptcha(sendCode, { initialCountdown: 30 });
expectTypeOf(code.countdown).toEqualTypeOf<number>();
expectTypeOf(code.data).toEqualTypeOf<Sent | undefined>();
expectTypeOf(code.send('555 0100')).toEqualTypeOf<Promise<Sent>>();
code.update({ countdown: 0 });
code.onSuccess(({ data }) => expectTypeOf(data).toEqualTypeOf<Sent>());
expectTypeOf(useCaptcha(sendCode, { select: sent => sent.id }).data).toEqualTypeOf<string | undefined>();
expectTypeOf(useCaptcha(sendCode, { initialData: { id: '' } }).data).toEqualTypeOf<Sent>();

// @ts-expect-error `send` takes the handler's arguments.
void code.send(5_550_100);
// @ts-expect-error It is a number of seconds.
useCaptcha(sendCode, { initialCountdown: '30s' });
