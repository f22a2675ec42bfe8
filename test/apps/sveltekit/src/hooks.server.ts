import { json, type HandleFetch } from '@sveltejs/kit';
import { building } from '$app/environment';

export { handle } from 'reqwell/sveltekit';

/** The app's own API does not answer during the build. */
export const handleFetch: HandleFetch = ({ request, fetch }) =>
  building ? json({ text: 'static:nobody:1' }) : fetch(request);
