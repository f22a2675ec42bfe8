export { updateStateEffect } from './hooks/update-state-effect.ts';
export { bootSilentFactory, filterSilentMethods, getSilentMethod, resumeSilentQueues } from './offline/boot.ts';
export { onSilentSubmitError, onSilentSubmitFail, onSilentSubmitSuccess } from './offline/events.ts';
export { equals } from './offline/placeholders.ts';

export type { BootOptions } from './offline/boot.ts';
export type { SilentMethod } from './offline/types.ts';
