// Asks twice for one address, and prints the answers.
const [loader, baseURL] = process.argv.slice(2);

const main = async () => {
  const { createClient } = loader === 'require' ? require('reqwell') : await import('reqwell');
  const client = createClient({ baseURL });
  const read = () => client.Get('/', { cacheFor: { mode: 'restore' } });
  console.log(JSON.stringify([await read(), await read()]));
};

void main();
