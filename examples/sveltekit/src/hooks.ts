export { transport } from 'reqwell/sveltekit/browser';
