import { Method } from '../core/send/method.ts';
import { readOptions } from '../core/values/options.ts';
import { MessageIterator } from './iterator.ts';
import { listen } from './listen.ts';
import type { MessageData, StreamMessage } from './message.ts';
import { STREAM_RULES, type StreamOptions } from './options.ts';

/**
 * Reads a method's response as server-sent events or NDJSON, a message at a time.
 * Each loop over it sends the method, and leaving the loop closes the connection.
 *
 * @example
 * const answer = stream(client.Post<string>('/chat', { prompt }), { until: ({ data }) => data === '[DONE]' });
 * for await (const { data } of answer) output.append(data);
 */
export const stream = <Data = unknown, Parsed = unknown>(
  method: Method<Data>,
  options?: StreamOptions<Parsed>,
): AsyncIterable<StreamMessage<MessageData<Data, Parsed>>> => {
  if (!(method instanceof Method)) throw new TypeError('stream needs a method, such as client.Get(url), not awaited.');
  const checked = readOptions<StreamOptions>('stream', STREAM_RULES, options, {});
  const messages: AsyncIterable<StreamMessage> = {
    [Symbol.asyncIterator]: () => new MessageIterator(listener => listen(method, checked, listener)),
  };
  return messages as AsyncIterable<StreamMessage<MessageData<Data, Parsed>>>;
};
