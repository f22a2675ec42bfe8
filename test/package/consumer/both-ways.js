// Invalidates, through `import`, the entry of a client that was made through `require`.
import { invalidateCache, Method } from 'reqwell';
import read from './counted-read.cjs';

const first = await read();
await invalidateCache('count');
console.log(`${read() instanceof Method} ${first} ${await read()}`);
