import { prefetch } from 'reqwell/sveltekit';
import { getProbe } from '$lib/probe';

export const prerender = true;
export const load = () => prefetch(getProbe('static'));
