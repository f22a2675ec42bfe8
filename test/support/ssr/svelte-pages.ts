import { hydrate } from 'svelte';
import Plain from './Plain.svelte';

const PAGES = { Plain };

export const render = async (page, props, output) => {
  const server = await import('svelte/server');
  output.end(server.render(PAGES[page], { props }).body);
};

export const start = (page, props, target) => hydrate(PAGES[page], { props, target });
