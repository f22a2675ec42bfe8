import { prefetch } from 'reqwell/sveltekit';
import { getProbe } from '$lib/probe';

export const load = () => prefetch(getProbe('other'));
