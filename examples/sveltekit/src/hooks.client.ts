export { init } from 'reqwell/sveltekit/browser';
