export { useRow } from './row.svelte.js';
