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
  'useStream',
  'useUploader',
  'useCaptcha',
];

interface NitroConfig {
  plugins?: string[];
  virtual?: Record<string, string>;
  experimental?: { asyncContext?: boolean };
}

/** What is used of Nuxt. */
interface Nuxt {
  options: {
    dev: boolean;
    buildDir: string;
    plugins: unknown[];
    build: { templates: unknown[]; transpile: unknown[] };
    vite: { plugins?: unknown[]; optimizeDeps?: { include?: string[] } };
  };
  hook(name: 'modules:done', listener: () => void): void;
  hook(name: 'nitro:config', listener: (config: NitroConfig) => void): void;
  hook(name: 'imports:extend', listener: (imports: object[]) => void): void;
}

/** It comes after the plugin that reads the payload, and before the router's, which runs the route middleware. */
const appPlugin = (side: string): string => `
import { defineNuxtPlugin } from '#app/nuxt';
import { setUp } from 'reqwell/nuxt/internal/${side}';
export default defineNuxtPlugin({ name: 'reqwell', order: -25, setup: setUp });
`;

const NITRO_PLUGIN = `
import { useEvent } from 'nitropack/runtime';
import { setUp } from 'reqwell/nuxt/internal/nitro';
export default nitroApp => setUp(nitroApp, useEvent, Boolean(import.meta.prerender));
`;

const leaveToNitro = {
  name: 'reqwell:external',
  enforce: 'pre',
  resolveId: (id: string, _importer: unknown, { ssr }: { ssr?: boolean }) =>
    ssr && /^reqwell(\/|$)/.test(id) ? { id, external: true } : null,
};

/**
 * Nuxt has both Vite and Nitro bundle a module's package. With a copy of this one in each, the hooks would not know the
 * methods that are made in `shared/`. So in development neither bundles it, and in a build Nitro alone does.
 */
const keepToOneCopy = (nuxt: Nuxt): void => {
  const { dev, build, vite } = nuxt.options;
  if (!dev) vite.plugins = [...(vite.plugins ?? []), leaveToNitro];
  else
    nuxt.hook('modules:done', () => {
      build.transpile = build.transpile.filter(entry => !/(^|\/)reqwell(\/dist\/.*)?$/.test(`${entry}`));
    });
};

/**
 * The Nuxt module.
 *
 * @example
 * export default defineNuxtConfig({ modules: ['reqwell/nuxt'] });
 */
export default (_options: unknown, given: object): void => {
  const nuxt = given as Nuxt;
  const { buildDir, build, plugins, vite } = nuxt.options;
  for (const [side, mode] of Object.entries({ server: 'server', browser: 'client' })) {
    const filename = `reqwell.${mode}.mjs`;
    build.templates.push({ filename, getContents: () => appPlugin(side) });
    plugins.push({ src: `${buildDir}/${filename}`, mode });
  }
  // Vite would find them late in development, and reload the page.
  const entries = ['reqwell', 'reqwell/vue', 'reqwell/nuxt/internal/browser'];
  vite.optimizeDeps = { ...vite.optimizeDeps, include: [...(vite.optimizeDeps?.include ?? []), ...entries] };
  keepToOneCopy(nuxt);
  nuxt.hook('nitro:config', config => {
    const path = `${buildDir}/reqwell.nitro.mjs`;
    config.virtual = { ...config.virtual, [path]: NITRO_PLUGIN };
    config.plugins = [path, ...(config.plugins ?? [])];
    config.experimental = { ...config.experimental, asyncContext: true };
  });
  nuxt.hook('imports:extend', imports => {
    // Where the app or another module has a name such as `useForm`, theirs wins.
    imports.push(...HOOKS.map(name => ({ name, from: 'reqwell/vue', priority: -1 })));
  });
};
