import { prefetch } from 'reqwell/sveltekit';
import { getProbe, pause } from '$lib/probe';

export const load = async () => {
  await getProbe('secret').then(() => pause(100));
  return { ...(await prefetch(getProbe('slow'))), streamed: getProbe('direct') };
};
