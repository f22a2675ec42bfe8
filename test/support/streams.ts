import { adapterFetch } from 'reqwell';
import { expect } from 'vitest';
import { Reply, until } from './server.ts';

export const SSE = { 'content-type': 'text/event-stream' };
export const NDJSON = { 'content-type': 'application/x-ndjson' };

/** Reconnects at once. */
export const QUICK = { backoff: { delay: 1 } };

export const events = body => new Reply(200, body, SSE);

export const lines = body => new Reply(200, body, NDJSON);

/** A handler that sends the headers and this text, and leaves the response open. */
export const held =
  (text = '', headers = SSE) =>
  ({ response }) => {
    response.writeHead(200, headers).flushHeaders();
    response.write(text);
  };

/** A handler that gives each request the next of these answers or handlers, and then 204. */
export const inTurn =
  (...answers) =>
  request => {
    const answer = answers.shift() ?? new Reply(204);
    return typeof answer === 'function' ? answer(request) : answer;
  };

export const hangUp = ({ response }) => void response.destroy();

export const untilClosed = request => until(() => expect(request.wasAborted).toBe(true));

export const iterate = messages => messages[Symbol.asyncIterator]();

/** Reads in the background. `ended` resolves with the error, if there is one. */
export const read = stream => {
  const reading = { messages: [], data: [], isOver: false };
  const loop = async () => {
    for await (const message of stream) {
      reading.messages.push(message);
      reading.data.push(message.data);
    }
  };
  reading.ended = loop()
    .catch(error => error)
    .finally(() => (reading.isOver = true));
  return reading;
};

export const outcomeOf = async stream => {
  const { messages, data, ended } = read(stream);
  return { messages, data, error: await ended };
};

export const dataOf = async stream => {
  const { data, error } = await outcomeOf(stream);
  if (error) throw error;
  return data;
};

/** An adapter whose responses come in exactly these chunks, which a socket would join. */
export const inChunks = (chunks, headers) =>
  adapterFetch({ fetch: async () => new Response(ReadableStream.from(chunks), { headers }) });
