// A script in a project that has installed none of the optional packages.
import { createClient, setCache } from 'reqwell';
import { atomize, createRateLimiter, fileStorage } from 'reqwell/server';

const client = createClient({ l2Cache: fileStorage({ directory: process.argv[2] }) });
const method = client.Get('/a', { cacheFor: { mode: 'restore' } });
await setCache(method, 'stored');
const limit = createRateLimiter({ duration: 600_000, storage: new Map() });
console.log(await atomize(limit(method), { lease: 600_000 }));
await createRateLimiter()(method).catch(error => console.log(error.message));
