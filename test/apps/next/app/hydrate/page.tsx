'use client';

import { createClient, hydrate } from 'reqwell';

const client = createClient({ id: 'careless', ssr: false });

export default function Page() {
  try {
    hydrate(client, '{"version":1,"entries":[]}');
    return 'Hydrated';
  } catch (error) {
    return `${error}`;
  }
}
