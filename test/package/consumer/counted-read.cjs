const { adapterFetch, createClient } = require('reqwell');

let count = 0;
const client = createClient({ requestAdapter: adapterFetch({ fetch: async () => Response.json(++count) }) });

module.exports = () => client.Get('/', { name: 'count' });
