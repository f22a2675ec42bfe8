import { builtinEnvironments } from 'vitest/runtime';

/** Node's fetch rejects, or hangs on, jsdom's versions of these. */
const NODE_GLOBALS = ['Blob', 'File', 'FormData', 'Request', 'DOMException', 'Uint8Array', 'ArrayBuffer'];

export default {
  name: 'jsdom-with-node-fetch',
  viteEnvironment: 'client',
  async setup(global, options) {
    const originals = NODE_GLOBALS.map(name => [name, global[name]]);
    const environment = await builtinEnvironments.jsdom.setup(global, options);
    Object.assign(global, Object.fromEntries(originals));
    return environment;
  },
};
