import { fileURLToPath } from 'node:url';

const HOOKS = [
  'useRequest',
  'useRequests',
  'useWatcher',
  'useFetcher',
  'usePagination',
  'useCursorPagination',
  'useRetriableRequest',
  'useAutoRequest',
  'useSQRequest',
  'useForm',
];

interface NitroConfig {
  plugins?: string[];
  experimental?: { asyncContext?: boolean };
}

/** What is used of Nuxt. */
interface Nuxt {
  options: { plugins: unknown[]; build: { transpile: unknown[] } };
  hook(name: 'nitro:config', listener: (config: NitroConfig) => void): void;
  hook(name: 'imports:extend', listener: (imports: object[]) => void): void;
}

const beside = (file: string): string => fileURLToPath(new URL(file, import.meta.url)).replaceAll('\\', '/');

/**
 * The Nuxt module.
 *
 * @example
 * export default defineNuxtConfig({ modules: ['reqwell/nuxt'] });
 */
export default (_options: unknown, given: object): void => {
  const nuxt = given as Nuxt;
  // Else the plugins would be bundled, and the app would import a second copy of the package.
  nuxt.options.build.transpile.push('reqwell');
  nuxt.options.plugins.push(
    { src: beside('server-plugin.js'), mode: 'server' },
    { src: beside('browser-plugin.js'), mode: 'client' },
  );
  nuxt.hook('nitro:config', config => {
    config.plugins = [beside('nitro-plugin.js'), ...(config.plugins ?? [])];
    config.experimental = { ...config.experimental, asyncContext: true };
  });
  nuxt.hook('imports:extend', imports => {
    // Where the app or another module has a name such as `useForm`, theirs wins.
    imports.push(...HOOKS.map(name => ({ name, from: 'reqwell/vue', priority: -1 })));
  });
};
