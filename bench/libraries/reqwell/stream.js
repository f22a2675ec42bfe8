import { createClient } from 'reqwell';
import { stream } from 'reqwell/stream';

const client = createClient();

export const readEvents = async (url, onData) => {
  for await (const { data } of stream(client.Get(url), { parse: JSON.parse, reconnect: false })) onData(data);
};
