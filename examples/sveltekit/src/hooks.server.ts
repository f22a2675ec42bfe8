export { handle } from 'reqwell/sveltekit';
