import { createClient } from 'reqwell';
import { devtools } from 'reqwell/devtools';

// A stream needs the default adapter, fetch. The client in api.ts has XHR, for its uploads.
const client = createClient({ baseURL: '/api', plugins: [devtools()] });

/** The method's type is that of one message. */
export const ask = (question: string) =>
  client.Post<{ text: string }>('/answers', { question });
