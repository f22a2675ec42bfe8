/* The little that is used of each framework, whose packages are too heavy to install for their types. `test:apps` runs the real ones. */

declare module 'next/headers.js' {
  export const headers: () => Promise<Headers>;
  export const cookies: () => Promise<{
    getAll(): { name: string; value: string }[];
    set(name: string, value: string, options: { maxAge: number; path: string; sameSite: 'lax' }): unknown;
  }>;
}

declare module 'nitropack/runtime' {
  export const useEvent: () => import('./nuxt/event.ts').NitroEvent;
}

declare module 'nuxt/app' {
  interface NuxtApp {
    vueApp: import('vue').App;
    payload: { reqwell?: string };
    ssrContext?: { event: import('./nuxt/event.ts').NitroEvent };
    hook(name: 'app:rendered', listener: () => Promise<void>): void;
  }
  export const defineNuxtPlugin: (plugin: { name: string; order: number; setup(nuxtApp: NuxtApp): void }) => unknown;
}
