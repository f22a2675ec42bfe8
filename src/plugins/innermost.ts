import type { Method } from '../core/method.ts';
import type { Plugin } from '../core/plugin.ts';

/** Called from `onRequest`, makes a plugin's middleware the last of one send, where it sees every single attempt. */
export const moveInnermost = (plugin: Plugin, { config }: Method): void => {
  config.plugins = [...config.plugins.filter(other => other !== plugin), plugin];
};
