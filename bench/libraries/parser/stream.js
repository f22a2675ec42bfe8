import { createParser } from 'eventsource-parser';

/** The parser with a callback, and nothing else: no size limit, and no way to hold it back between two messages. */
export const readEvents = async (url, onData) => {
  const parser = createParser({ onEvent: ({ data }) => onData(JSON.parse(data)) });
  const decoder = new TextDecoder();
  for await (const chunk of (await fetch(url)).body) parser.feed(decoder.decode(chunk, { stream: true }));
};
