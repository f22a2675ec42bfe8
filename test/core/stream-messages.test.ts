import fc from 'fast-check';
import { createClient } from 'reqwell';
import { stream } from 'reqwell/stream';
import { describe, expect, it, vi } from 'vitest';
import { Reply, until } from '../support/server.ts';
import { quiet, setup } from '../support/setup.ts';
import {
  dataOf,
  events,
  held,
  inChunks,
  iterate,
  lines,
  NDJSON,
  outcomeOf,
  read,
  SSE,
  untilClosed,
} from '../support/streams.ts';

const bytesOf = (...parts) => Buffer.concat(parts.map(part => Buffer.from(part)));

const message = (data, event = 'message', id = '') => ({ data, event, id });

const outcomeFor = async (reply, options?, config?) => {
  const { client } = await setup({}, () => reply);
  return outcomeOf(stream(client.Post('/chat', {}, config), options));
};

describe('an event stream', () => {
  it.each([
    [
      'names and ids',
      'event: add\nid: 1\ndata: a\n\ndata: b\n\n',
      [message('a', 'add', '1'), message('b', 'message', '1')],
    ],
    ['several lines of data', 'data: a\ndata\ndata:  b\n\n', [message('a\n\n b')]],
    ['empty data', 'data\n\ndata:\ndata:\n\n', [message(''), message('\n')]],
    ['every line end', 'data: a\r\rdata: b\r\n\r\ndata: c\n\r', ['a', 'b', 'c'].map(data => message(data))],
    ['a byte-order mark, at the start alone', '\ufeffdata: a\n\n\ufeffdata: b\n\n', [message('a')]],
    ['letters that look like a byte-order mark', 'ï»¿data: a\n\ndata: b\n\n', [message('b')]],
    ['a block with only an id', 'id: 7\n\ndata: a\n\nid\n\ndata: b\n\n', [message('a', 'message', '7'), message('b')]],
    ['a block with only a name', 'event: add\n\ndata: a\n\n', [message('a')]],
    ['an id with a NUL', 'id: 1\n\nid: 2\0\ndata: a\n\n', [message('a', 'message', '1')]],
    ['comments and unknown fields', ': hi\nData: x\nretry: soon\ndata: a\n\n', [message('a')]],
    ['an unfinished event', 'data: a\n\ndata: b\n', [message('a')]],
    ['bytes that are not UTF-8', bytesOf('data: a', [0xe2, 0x82], '\n\n'), [message('a\ufffd')]],
  ])('has the rule of the standard for %s', async (_name, body, expected) => {
    const { messages, error } = await outcomeFor(events(body));
    expect([messages, error]).toEqual([expected, undefined]);
  });

  it('gives an event that ends in a lone CR without waiting for more', async () => {
    const { client } = await setup({}, held('data: a\r\r'));
    expect((await iterate(stream(client.Post('/chat'))).next()).value).toEqual(message('a'));
  });

  it('has text as its data, unless `parse` is given', async () => {
    expect((await outcomeFor(events('data: [1]\n\n'))).data).toEqual(['[1]']);
    expect((await outcomeFor(events('data: [1]\n\n'), { parse: JSON.parse })).data).toEqual([[1]]);
    expect((await outcomeFor(events('data: a\n\n'), { parse: async text => `${text}!` })).data).toEqual(['a!']);
  });

  it.each([JSON.parse, async text => JSON.parse(text)])('fails at the message that `parse` refuses', async parse => {
    const { client, server } = await setup({}, held('data: 1\n\ndata: [DONE]\n\ndata: 2\n\n'));
    const { data, error } = await outcomeOf(stream(client.Get('/feed'), { parse }));
    expect(data).toEqual([1]);
    expect(error).toMatchObject({ name: 'RequestError', kind: 'decode', cause: expect.any(SyntaxError) });
    expect(error.message).toMatch(/^GET \/feed: .* The message starts: \[DONE\]$/);
    await untilClosed(server.requests[0]);
  });

  it('ends at the message that `until` accepts, which is neither parsed nor given', async () => {
    const { client, server } = await setup({}, held('data: 1\n\nevent: end\nid: 2\ndata: [DONE]\n\ndata: 3\n\n'));
    const isDone = vi.fn(({ data }) => data === '[DONE]');
    expect(await dataOf(stream(client.Get('/feed'), { parse: JSON.parse, until: isDone }))).toEqual([1]);
    expect(isDone.mock.calls).toEqual([[message('1')], [message('[DONE]', 'end', '2')]]);
    await untilClosed(server.requests[0]);
    expect(server.requests).toHaveLength(1);
  });

  it('refuses an async `until`, whose promise would end it at once', async () => {
    const { error } = await outcomeFor(events('data: a\n\n'), { until: async () => false });
    expect(error.message).toBe('`until` must give its value at once, not a promise.');
  });
});

describe('NDJSON', () => {
  it('is parsed, without empty lines and with a last line that has no end', async () => {
    const { messages } = await outcomeFor(lines('\ufeff{"a":1}\r\n\n  \nnull\n"z"'));
    expect(messages).toEqual([message({ a: 1 }), message(null), message('z')]);
  });

  it("is parsed by `parse`, or else by the method's `responseParser`", async () => {
    const config = { responseParser: text => `own ${text}` };
    expect((await outcomeFor(lines('1\n'), {}, config)).data).toEqual(['own 1']);
    expect((await outcomeFor(lines('1\n'), { parse: String }, config)).data).toEqual(['1']);
  });

  it('shows `until` the text of a line', async () => {
    const outcome = await outcomeFor(lines('1\nDONE\n2\n'), { until: ({ data }) => data === 'DONE' });
    expect(outcome).toMatchObject({ data: [1], error: undefined });
  });

  it.each([
    ['is not JSON', '1\n{"a":\n2\n', /The message starts: {"a":$/],
    ['is cut short', '1\n{"a":', /The message starts: {"a":$/],
    ['is not UTF-8', bytesOf('1\n"', [0xff], '"\n'), /not UTF-8/],
  ])('fails at a line that %s', async (_name, body, problem) => {
    const error = { kind: 'decode', message: expect.stringMatching(problem) };
    expect(await outcomeFor(lines(body))).toMatchObject({ data: [1], error });
  });

  it('does not take the half of a line for a message when the connection breaks', async () => {
    const { client, server } = await setup({}, held('1\n23', NDJSON));
    const { data, ended } = read(stream(client.Get('/numbers')));
    await until(() => expect(data).toEqual([1]));
    server.requests[0].response.destroy();
    expect(await ended).toMatchObject({ kind: 'network' });
    expect(data).toEqual([1]);
  });
});

describe('the format', () => {
  const typed = (body, type) => new Reply(200, body, type ? { 'content-type': type } : {});

  it.each([
    ['Text/Event-Stream; charset=latin1', 'data: é\n\n'],
    ['application/ndjson', '"é"'],
    ['application/jsonl; charset=utf-8', '"é"'],
    ['application/x-jsonlines', '"é"'],
    ['application/stream+json', '"é"'],
  ])('follows from the content type %s', async (type, body) => {
    expect((await outcomeFor(typed(body, type))).data).toEqual(['é']);
  });

  it('is what `format` says, whatever the content type', async () => {
    expect((await outcomeFor(events('1\n'), { format: 'ndjson' })).data).toEqual([1]);
    expect((await outcomeFor(typed('data: 1\n\n'), { format: 'sse' })).data).toEqual(['1']);
  });

  it.each(['text/html', 'application/json', undefined])('is not guessed for the content type %s', async type => {
    const { client, server } = await setup({}, held('data: a\n\n', type ? { 'content-type': type } : {}));
    const { error } = await outcomeOf(stream(client.Get('/feed'), { reconnect: true }));
    expect(error).toMatchObject({ kind: 'decode', status: 200 });
    expect(error.message).toMatch(RegExp(`content type is ${type ?? 'missing'}.*pass \`format\``));
    await untilClosed(server.requests[0]);
  });

  it("is asked for in `Accept`, in place of the client's but not of the method's", async () => {
    const { client, server } = await setup({ headers: { accept: 'application/json' } }, () => new Reply(204));
    await dataOf(stream(client.Get('/')));
    await dataOf(stream(client.Get('/'), { format: 'sse' }));
    await dataOf(stream(client.Get('/', { headers: { Accept: 'text/plain' } })));
    expect(server.requests.map(({ headers }) => headers.accept)).toEqual([
      'text/event-stream, application/x-ndjson, application/jsonl',
      'text/event-stream',
      'text/plain',
    ]);
  });
});

describe('the size of a message', () => {
  const TOO_LONG = { kind: 'decode', message: expect.stringContaining('over maxMessageBytes') };

  it('is counted in bytes, over all its lines', async () => {
    const body = events('data:€€\r\n\r\nid:1\ndata:€\n\n');
    expect(await outcomeFor(body, { maxMessageBytes: 12 })).toMatchObject({ data: ['€€', '€'], error: undefined });
    expect(await outcomeFor(body, { maxMessageBytes: 11 })).toMatchObject({ data: ['€€'], error: TOO_LONG });
    expect(await outcomeFor(lines('"é"\n"€"\n'), { maxMessageBytes: 4 })).toMatchObject({
      data: ['é'],
      error: TOO_LONG,
    });
  });

  it('does not grow with comments', async () => {
    const body = events(`${': ping\n'.repeat(100)}data: a\n\n`);
    expect((await outcomeFor(body, { maxMessageBytes: 10 })).data).toEqual(['a']);
  });

  it('is at most 16 MB by default, also for a line that never ends', async () => {
    const { client, server } = await setup({}, held(`data: ${'x'.repeat(2 ** 24)}`));
    expect((await outcomeOf(stream(client.Get('/feed')))).error).toMatchObject(TOO_LONG);
    await untilClosed(server.requests[0]);
  });

  it('is all that is limited, and not the length of the stream', async () => {
    expect((await outcomeFor(lines('1\n'.repeat(50)), {}, { maxResponseBytes: 10 })).data).toHaveLength(50);
  });
});

describe('any split of the bytes', () => {
  const RUNS = { seed: 21, numRuns: 400 };

  /** The standard's rules, applied to a whole body. */
  const eventsIn = bytes => {
    const found = [];
    let [data, event, id] = [[], '', ''];
    for (const line of new TextDecoder()
      .decode(bytes)
      .split(/\r\n|\r|\n/)
      .slice(0, -1)) {
      const [, field, value] = /^([^:]*):? ?(.*)$/s.exec(line);
      if (field === 'data') data.push(value);
      if (field === 'event') event = value;
      if (field === 'id' && !value.includes('\0')) id = value;
      if (line !== '') continue;
      if (data.length > 0) found.push(message(data.join('\n'), event || 'message', id));
      [data, event] = [[], ''];
    }
    return found;
  };

  const lineEnd = fc.constantFrom('\n', '\n', '\r', '\r\n');
  const mark = fc.constantFrom('', '\ufeff');
  const oddText = fc
    .array(fc.constantFrom('a', ' ', ':', '7', 'é', '€', '😀', '\0', '\ufeff', '\u2028', [0xff], [0xf0, 0x9f]), {
      maxLength: 4,
    })
    .map(parts => bytesOf(...parts));
  const field = fc.constantFrom('data:', 'data: ', 'data', 'id:', 'id', 'event: ', 'retry:', ':', 'ï»¿data:', '');
  const bodyOf = line =>
    fc
      .tuple(mark, fc.array(fc.tuple(line, lineEnd), { maxLength: 25, size: 'max' }), line)
      .map(([start, whole, rest]) => bytesOf(start, ...whole.flat(), rest));
  const eventStream = bodyOf(
    fc.oneof(
      fc.constant(''),
      fc.tuple(field, oddText).map(parts => bytesOf(...parts)),
    ),
  );
  const ndjson = bodyOf(
    fc.oneof(
      fc.constant(''),
      oddText.map(text => JSON.stringify(`${text}`)),
    ),
  );
  const sizes = fc.array(fc.nat(9), { maxLength: 200, size: 'max' });

  const outcomeOfSplit = async (bytes, chunkSizes, headers, options?) => {
    let start = 0;
    const chunks = [...chunkSizes, bytes.length].map(size => bytes.subarray(start, (start += size)));
    const client = createClient({ requestAdapter: inChunks(chunks, headers) });
    const { messages, error } = await outcomeOf(stream(client.Post('/chat'), options));
    return { messages, error: error?.message };
  };

  it('gives the events that the standard defines', () =>
    fc.assert(
      fc.asyncProperty(eventStream, sizes, async (bytes, split) => {
        expect(await outcomeOfSplit(bytes, split, SSE)).toEqual({ messages: eventsIn(bytes) });
      }),
      RUNS,
    ));

  it('gives the lines of NDJSON', () =>
    fc.assert(
      fc.asyncProperty(ndjson, sizes, async (bytes, split) => {
        const texts = new TextDecoder().decode(bytes).match(/[^\r\n]+/g) ?? [];
        const messages = texts.map(text => message(JSON.parse(text)));
        expect(await outcomeOfSplit(bytes, split, NDJSON)).toEqual({ messages });
      }),
      RUNS,
    ));

  it.each([
    ['an event stream', eventStream, SSE],
    ['NDJSON', ndjson, NDJSON],
  ])('meets the size limit of %s at the same message', (_name, body, headers) =>
    fc.assert(
      fc.asyncProperty(body, sizes, fc.integer({ min: 4, max: 30 }), async (bytes, split, maxMessageBytes) => {
        const whole = await outcomeOfSplit(bytes, [], headers, { maxMessageBytes });
        expect(await outcomeOfSplit(bytes, split, headers, { maxMessageBytes })).toEqual(whole);
      }),
      RUNS,
    ),
  );
});

describe('a reader', () => {
  it('holds the server back while it is slow, and loses nothing', async () => {
    const COUNT = 1000;
    const padding = 'x'.repeat(65_536);
    let written = 0;
    const { client, server } = await setup({}, ({ response }) => {
      const pump = () => {
        while (written < COUNT) if (!response.write(`id: ${++written}\ndata: ${padding}\n\n`)) return;
        response.end();
      };
      response.writeHead(200, SSE).on('drain', pump);
      pump();
    });
    const messages = iterate(stream(client.Post('/export')));
    await messages.next();
    for (let before; before !== written; await quiet()) before = written;
    expect(written).toBeLessThan(COUNT / 2);
    expect(server.requests[0].response.writableNeedDrain).toBe(true);

    let last = 1;
    for await (const { id } of messages) expect(id).toBe(`${++last}`);
    expect(last).toBe(COUNT);
  });

  it('may ask for several messages at once', async () => {
    const { client } = await setup({}, () => lines('1\n2\nx\n'));
    const messages = iterate(stream(client.Get('/numbers')));
    const steps = await Promise.allSettled([1, 2, 3, 4].map(() => messages.next()));
    expect(steps.map(({ value, reason }) => reason?.kind ?? value.value?.data)).toEqual([1, 2, 'decode', undefined]);
  });
});
