// A script in a project that has installed none of the optional packages.
import { createClient, setCache } from 'reqwell';
import { createRateLimiter, fileStorage } from 'reqwell/server';

const client = createClient({ l2Cache: fileStorage({ directory: process.argv[2] }) });
const method = client.Get('/a', { cacheFor: { mode: 'restore' } });
await setCache(method, 'stored');
await createRateLimiter()(method).catch(error => console.log(error.message));
