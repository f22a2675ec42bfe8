import { prefetch } from 'reqwell/sveltekit';
import { getProbe, getUncached } from '$lib/probe';

export const load = () => prefetch(getProbe('outer'), getUncached());
