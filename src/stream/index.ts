export type { StreamMessage } from './message.ts';
export type { StreamOptions } from './options.ts';
export { stream } from './stream.ts';
