import { createClient } from 'reqwell';

const client = createClient({ baseURL: '/api' });
const read = () => client.Get('/count', { hitSource: 'edit', cacheFor: { mode: 'restore' } });

const answers = [await read(), await read()];
await client.Post('/count', {}, { name: 'edit' });
answers.push(await read());
postMessage({ answers, globals: [typeof window, typeof localStorage] });
